import type { Matching, Problem } from "../../../problem/problem.js";
import { OutOfMemory } from "../../../work.js";
import type { Run } from "../../run.js";
import { Outlook } from "./outlook.js";
import type { Bag, Plan } from "./plan.js";
import { COST, MOST_NUMBERS, Table, TRACE, VALUES } from "./table.js";
import { Trace } from "./trace.js";

/** Work is charged per number that a state holds, and this much for the state itself. */
const WORK_PER_STATE = 10;
const WORK_PER_PASS = 80;

/** What the last sweep worked in, unless that was large: a small problem takes less time to solve than to allocate for. */
let idle: { trace: Trace; table: Table; spare: Table } | undefined;
const MOST_IDLE_NUMBERS = 2 ** 22;

/** A closed bag's table, without the closed place and the rows that ended there. */
interface Finished {
  states: number[];
  stride: number;
  decided: number[];
}

/**
 * Fills the tables of a plan, bag by bag. A state's values are the counts sent to each of the bag's places (the pinned
 * left out), the people seated of each of its rows, and the same for a row that is spread at this moment.
 */
export class Sweep {
  private readonly problem: Problem;
  private readonly plan: Plan;
  private readonly run: Run;
  private readonly outlook: Outlook;
  private readonly trace: Trace;
  private table: Table;
  private spare: Table;
  /** By closed place, until the parent has joined it. */
  private readonly finished: (Finished | undefined)[];
  private finishedNumbers = 0;
  /** Where a place's counts, and a row's number, stand in the present bag's states. 0 for a row without one. */
  private readonly placeSlot: Int32Array;
  private readonly rowSlot: Int32Array;

  constructor(problem: Problem, plan: Plan, run: Run) {
    this.problem = problem;
    this.plan = plan;
    this.run = run;
    this.outlook = new Outlook(problem);
    this.trace = idle?.trace ?? new Trace();
    this.table = idle?.table ?? new Table();
    this.spare = idle?.spare ?? new Table();
    idle = undefined;
    this.finished = new Array(problem.placeCount);
    this.placeSlot = new Int32Array(problem.placeCount);
    this.rowSlot = new Int32Array(problem.rowCount);
  }

  solve(): void {
    const failed = this.plan.bags.find((bag) => !this.fill(bag));
    if (failed) this.run.refute(placesUnder(failed));
    else this.run.conclude(this.matching());

    const { trace, table, spare } = this;
    trace.clear();
    if (trace.room + table.states.length + spare.states.length <= MOST_IDLE_NUMBERS) idle = { trace, table, spare };
  }

  /** Returns whether any state is left. */
  private fill(bag: Bag): boolean {
    this.open(bag);
    for (const child of bag.children) this.join(bag, child);
    for (const pair of bag.pairs) this.decide(pair);
    this.close(bag);
    return this.table.end > 0;
  }

  /** Lays the bag out, and starts from the one state in which nothing is decided. */
  private open({ places, rows }: Bag): void {
    const { table } = this;
    let slot = VALUES;
    for (const place of places) {
      this.placeSlot[place] = slot;
      slot += this.problem.groupCount;
    }
    for (const row of rows) this.rowSlot[row] = slot++;
    table.clear(slot + 1);
    table.draft();
    const decided: number[] = [];
    for (let i = 0; i <= slot; i++) {
      table.states[i] = 0;
      decided.push(0);
    }
    table.commit(0);
    this.outlook.decided = decided;
  }

  /** Adds each state of a child's table to each of this one. */
  private join(bag: Bag, child: Bag): void {
    const { groupCount } = this.problem;
    const { outlook, trace, run } = this;
    const theirs = this.finished[child.places[0]] as Finished;
    this.finished[child.places[0]] = undefined;
    this.finishedNumbers -= theirs.states.length;
    const slots: number[] = [];
    for (let i = 1; i < child.places.length; i++) {
      for (let group = 0; group < groupCount; group++) {
        const slot = this.placeSlot[child.places[i]] + group;
        outlook.decided[slot] += theirs.decided[VALUES + groupCount + slots.length];
        slots.push(slot);
      }
    }
    for (let i = 0; i < child.carriedOn; i++) slots.push(this.rowSlot[child.rows[i]]);

    const { states, stride, end } = this.table;
    const isFirst = child === bag.children[0];
    const next = this.turn(stride, isFirst ? undefined : end / stride);
    for (let other = 0; other < theirs.states.length; other += theirs.stride) {
      run.spend(this.workOf(end / stride));
      for (let state = 0; state < end; state += stride) {
        const draft = copyState(states, state, next);
        for (let i = 0; i < slots.length; i++) next.states[draft + slots[i]] += theirs.states[other + VALUES + i];
        if (!isFirst) {
          outlook.narrow(bag.places[0], 0, next.states, draft, VALUES);
          if (outlook.least > 0 || outlook.most < 0) continue;
        }
        const kept = next.commit(states[state + COST] + theirs.states[other + COST]);
        if (kept >= 0) next.states[kept + TRACE] = trace.join(states[state + TRACE], theirs.states[other + TRACE]);
      }
    }
  }

  /** Tries every amount for a pair. If its row has only one pair after it, that takes the rest. */
  private decide(pair: number): void {
    const { pairPlace, pairCost, rowGroup, rowSize } = this.problem;
    const { outlook, trace, run } = this;
    const row = this.plan.pairRow[pair];
    const group = rowGroup[row];
    const restPair = this.plan.nextPair[pair];
    const ends = this.plan.nextPair[restPair] < 0;
    const slot = this.placeSlot[pairPlace[pair]];
    const restSlot = this.placeSlot[pairPlace[restPair]];
    const cost = pairCost ? pairCost[pair] : 0;
    const restCost = pairCost && ends ? pairCost[restPair] : 0;
    outlook.decided[slot + group] += rowSize[row];
    if (ends) outlook.decided[restSlot + group] += rowSize[row];

    const { states, stride, end, size } = this.table;
    const seatedSlot = this.rowSlot[row] || stride - 1;
    const mayMerge = ends || this.plan.firstPair[row] !== pair;
    const next = this.turn(stride, mayMerge ? size : undefined);
    for (let state = 0; state < end; state += stride) {
      const left = rowSize[row] - states[state + seatedSlot];
      outlook.narrow(pairPlace[pair], group, states, state, slot);
      let least = Math.max(0, outlook.least);
      let most = Math.min(left, outlook.most);
      if (ends && least <= most) {
        outlook.narrow(pairPlace[restPair], group, states, state, restSlot);
        least = Math.max(least, left - outlook.most);
        most = Math.min(most, left - outlook.least);
      }
      run.spend(WORK_PER_STATE + this.workOf(Math.min(MOST_NUMBERS, Math.max(0, most - least + 1))));
      for (let amount = least; amount <= most; amount++) {
        const draft = copyState(states, state, next);
        next.states[draft + slot + group] += amount;
        if (ends) next.states[draft + restSlot + group] += left - amount;
        next.states[draft + seatedSlot] = ends ? 0 : states[state + seatedSlot] + amount;
        const kept = next.commit(states[state + COST] + cost * amount + restCost * (left - amount));
        if (kept >= 0) next.states[kept + TRACE] = trace.seat(states[state + TRACE], pair, amount);
      }
    }
  }

  /** Keeps the states in which the bag's place is fair, and forgets it. */
  private close({ places, carriedOn }: Bag): void {
    const { groupCount } = this.problem;
    const { outlook } = this;
    const { states, stride, end, size } = this.table;
    const countsEnd = VALUES + (places.length - 1) * groupCount;
    this.run.spend(this.workOf(size));
    const next = this.turn(countsEnd + carriedOn, size);
    for (let state = 0; state < end; state += stride) {
      if (!outlook.isFair(places[0], states, state + VALUES)) continue;
      const draft = copyState(states, state + groupCount, next);
      if (outlook.onlyDifferencesMatter) {
        for (let slot = VALUES; slot < countsEnd; slot += groupCount)
          subtractLeast(next.states, draft + slot, groupCount);
      }
      const kept = next.commit(states[state + COST]);
      if (kept >= 0) next.states[kept + TRACE] = states[state + TRACE];
    }
    this.finishedNumbers += next.end;
    if (this.finishedNumbers > MOST_NUMBERS) throw new OutOfMemory();
    this.finished[places[0]] = {
      states: next.toArray(),
      stride: next.stride,
      decided: outlook.decided,
    };
  }

  /** Makes the spare table the present one, empty. The other's states stay readable until the next turn. */
  private turn(stride: number, expectedSize: number | undefined): Table {
    const next = this.spare;
    this.run.spend(WORK_PER_PASS);
    this.spare = this.table;
    this.table = next;
    next.clear(stride, expectedSize);
    return next;
  }

  private workOf(stateCount: number): number {
    return stateCount * (WORK_PER_STATE + this.table.stride);
  }

  /** From the root's only state. */
  private matching(): Matching {
    const { rowCount, rowSize, rowStart, pairPlace } = this.problem;
    const matching = new Float64Array(pairPlace.length);
    this.trace.replay(this.table.states[TRACE], matching);
    for (let row = 0; row < rowCount; row++) {
      let rest = rowSize[row];
      let last = 0;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        rest -= matching[pair];
        if (this.plan.nextPair[pair] < 0) last = pair;
      }
      matching[last] = rest;
    }
    return matching;
  }
}

/** Copies the values of `states[from]` to a draft of `table`, as many as fit. Returns where the draft starts. */
function copyState(states: Float64Array, from: number, table: Table): number {
  const draft = table.draft();
  const { states: target, stride } = table;
  for (let i = VALUES; i < stride; i++) target[draft + i] = states[from + i];
  return draft;
}

function subtractLeast(values: Float64Array, from: number, count: number): void {
  let least = values[from];
  for (let i = from + 1; i < from + count; i++) if (values[i] < least) least = values[i];
  for (let i = from; i < from + count; i++) values[i] -= least;
}

/** The places whose rules have shaped a bag's table: its own, and those closed below it, nearest first. */
function placesUnder(top: Bag): Int32Array {
  const places = [...top.places];
  const bags = [...top.children];
  for (const bag of bags) {
    places.push(bag.places[0]);
    for (const child of bag.children) bags.push(child);
  }
  return Int32Array.from(places);
}
