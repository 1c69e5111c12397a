/**
 * Finds multipliers under which the market's spread keeps every row, by maximising the smoothed Lagrangian dual. That is
 * concave, and smooth but where a multiplier changes sign, so the method is L-BFGS within an orthant (Andrew and Gao's
 * OWL-QN), scaled by each row's own curvature. A positive multiplier presses on a row's upper bound.
 *
 * Whatever the multipliers, no solution weighs less than all pay at their best seats, less each row's refund.
 */
import type { Spend } from "../../work.js";
import { type Lists, listsOf } from "../lists.js";
import type { Market } from "./market.js";

/** Steps that are remembered. */
const MEMORY = 8;
/** Steps between two looks at all seats and rows. */
const STEPS_PER_FOCUS = 10;
/** In temperatures, for a typical seat: beyond this, what was learnt of the loads means nothing. */
const LONGEST_STEP = 1.5;
/** In people: the give of a row that nobody is in doubt about. */
const LEAST_GIVE = 0.05;
/** In people: a row with less slack is worked on. */
const NEAR = 0.5;
const HALVINGS = 6;

export class Multipliers {
  /** Per row. */
  readonly value: Float64Array;
  /** The best so far, for the program's bands. */
  bound = -Infinity;
  /** The multipliers behind it. */
  proof: Float64Array;
  private readonly market: Market;
  private readonly spend: Spend;
  private readonly rowStart: Int32Array;
  private readonly termColumn: Int32Array;
  private readonly termFactor: Float64Array;
  /** Per tally's column, the entries of the slots that add to it. */
  private readonly entries: Lists;
  private readonly entrySlot: Int32Array;
  /** Per row, what one typical seat adds to it. */
  private readonly unit: Float64Array;

  constructor(market: Market, spend: Spend) {
    const { program, slotStart, slotColumn } = market;
    this.market = market;
    this.spend = spend;
    this.rowStart = Int32Array.from(program.rowStart);
    this.termColumn = Int32Array.from(program.termColumn);
    this.termFactor = Float64Array.from(program.termFactor);
    this.value = new Float64Array(program.rowLower.length);
    this.proof = this.value.slice();
    this.entrySlot = new Int32Array(slotColumn.length);
    for (let slot = 0; slot + 1 < slotStart.length; slot++)
      this.entrySlot.fill(slot, slotStart[slot], slotStart[slot + 1]);
    this.entries = listsOf(program.columnCount, (add) => {
      for (let entry = 0; entry < slotColumn.length; entry++) add(slotColumn[entry], entry);
    });
    this.unit = this.value.map((_, row) => this.unitOf(row));
  }

  /** Takes up to so many steps. Returns whether no row is then further than `precision` people from what it should be. */
  converge(temperature: number, steps: number, precision: number): boolean {
    for (let taken = 0; ; taken += STEPS_PER_FOCUS) {
      const rows = this.focus(temperature);
      const isNear = rows.every((row) => Math.abs(this.slopeOf(row)) <= precision * this.unit[row]);
      if (isNear || taken >= steps) return isNear;
      this.climb(rows, temperature, precision);
    }
  }

  /** Sets the market to the present multipliers, and proves what they prove. Returns the rows that need work. */
  focus(temperature: number): Int32Array {
    const { market, value, unit } = this;
    const { rowLower, rowUpper } = market.program;
    const all = new Int32Array(value.length).map((_, row) => row);
    market.price.fill(0);
    const refund = this.charge(all.filter((row) => value[row] !== 0));
    const bound = market.focus(temperature) - refund.sum - 1e-12 * refund.size;
    if (bound > this.bound) {
      this.bound = bound;
      this.proof = value.slice();
    }
    market.spread(temperature);
    this.spend(2 * this.termColumn.length);
    return all.filter((row) => {
      const activity = this.activityOf(row);
      return value[row] !== 0 || Math.min(rowUpper[row] - activity, activity - rowLower[row]) < NEAR * unit[row];
    });
  }

  private climb(rows: Int32Array, temperature: number, precision: number): void {
    const { value, unit, market } = this;
    const ofRows = (of: (row: number, index: number) => number): Float64Array => {
      const values = new Float64Array(rows.length);
      for (let index = 0; index < rows.length; index++) values[index] = of(rows[index], index);
      return values;
    };
    const evaluate = (): number => {
      const refund = this.charge(rows);
      return market.spread(temperature) - refund.sum;
    };
    const ease = this.givesOf(rows).map((give, index) => {
      const row = rows[index];
      return temperature / (give + unit[row] * (LEAST_GIVE * unit[row] + Math.abs(this.slopeOf(row)) / 2));
    });
    const memory: Step[] = [];
    let height = evaluate();
    let activity = ofRows((row) => this.activityOf(row));
    for (let step = 0; step < STEPS_PER_FOCUS; step++) {
      const slope = ofRows((row, index) => this.slopeOf(row, activity[index]));
      if (slope.every((own, index) => Math.abs(own) <= precision * unit[rows[index]])) return;
      const before = ofRows((row) => value[row]);
      const orthant = before.map((own, index) => Math.sign(own || slope[index]));
      const direction = directionOf(slope, orthant, ease, memory);
      this.spend((4 * memory.length + 20) * rows.length);

      let reached = -Infinity;
      for (let halving = 0, length = 1; halving < HALVINGS && !(reached > height); halving++, length /= 3) {
        for (let index = 0; index < rows.length; index++) {
          const longest = (LONGEST_STEP * temperature) / unit[rows[index]];
          const next = before[index] + length * Math.max(-longest, Math.min(longest, direction[index]));
          value[rows[index]] = next * orthant[index] > 0 ? next : 0;
        }
        reached = evaluate();
      }
      if (!(reached > height)) {
        for (let index = 0; index < rows.length; index++) value[rows[index]] = before[index];
        if (memory.splice(0).length === 0) return;
        continue;
      }
      height = reached;
      const earlier = activity;
      activity = ofRows((row) => this.activityOf(row));
      const [moved, fell] = [
        ofRows((row, index) => value[row] - before[index]),
        earlier.map((own, index) => own - activity[index]),
      ];
      if (memory.push({ moved, fell }) > MEMORY) memory.shift();
    }
  }

  /** Prices the columns of these rows, which include all that have a multiplier. Returns their refunds. */
  private charge(rows: Int32Array): { sum: number; size: number } {
    const { value, rowStart, termColumn, termFactor, market } = this;
    const { price, program } = market;
    for (const row of rows)
      for (let term = rowStart[row]; term < rowStart[row + 1]; term++) price[termColumn[term]] = 0;
    let sum = 0;
    let size = 0;
    for (const row of rows) {
      if (value[row] === 0) continue;
      for (let term = rowStart[row]; term < rowStart[row + 1]; term++)
        price[termColumn[term]] += value[row] * termFactor[term];
      const refund = value[row] * (value[row] > 0 ? program.rowUpper[row] : program.rowLower[row]);
      sum += refund;
      size += Math.abs(refund);
    }
    market.reprice();
    return { sum, size };
  }

  private activityOf(row: number): number {
    const { rowStart, termColumn, termFactor } = this;
    const { load } = this.market;
    let activity = 0;
    for (let term = rowStart[row]; term < rowStart[row + 1]; term++)
      activity += termFactor[term] * load[termColumn[term]];
    return activity;
  }

  /** How fast the dual rises with the row's multiplier: by how much the row is over the bound that it presses on. */
  private slopeOf(row: number, activity = this.activityOf(row)): number {
    const { rowLower, rowUpper } = this.market.program;
    const value = this.value[row];
    if (value > 0 || (value === 0 && activity > rowUpper[row])) return activity - rowUpper[row];
    return value < 0 || activity < rowLower[row] ? activity - rowLower[row] : 0;
  }

  /** Per row, how much its activity gives to its multiplier, times the temperature. */
  private givesOf(rows: Int32Array): Float64Array {
    const { rowStart, termColumn, termFactor, entries, entrySlot } = this;
    const { slotAmount, slotGive, give } = this.market;
    const added = new Float64Array(slotGive.length);
    return Float64Array.from(rows, (row) => {
      let sum = 0;
      for (const isSumming of [false, true]) {
        for (let term = rowStart[row]; term < rowStart[row + 1]; term++) {
          const column = termColumn[term];
          if (isSumming) sum += termFactor[term] ** 2 * give[column];
          for (let index = entries.start[column]; index < entries.start[column + 1]; index++) {
            const slot = entrySlot[entries.items[index]];
            if (isSumming) sum += added[slot] ** 2 * slotGive[slot];
            added[slot] = isSumming ? 0 : added[slot] + termFactor[term] * slotAmount[entries.items[index]];
          }
        }
      }
      return sum;
    });
  }

  /** By its tallies and seats. A rule's own columns are scaled to match those. */
  private unitOf(row: number): number {
    const { rowStart, termColumn, termFactor, entries, market } = this;
    let unit = 0;
    for (let term = rowStart[row]; term < rowStart[row + 1]; term++) {
      const [first, end] = [entries.start[termColumn[term]], entries.start[termColumn[term] + 1]];
      let amount = 0;
      for (let index = first; index < end; index++) amount += Math.abs(market.slotAmount[entries.items[index]]);
      if (end > first) unit = Math.max(unit, (Math.abs(termFactor[term]) * amount) / (end - first));
    }
    return unit || 1;
  }
}

/** How the multipliers moved, and how the rows' activities fell by it. */
interface Step {
  moved: Float64Array;
  fell: Float64Array;
}

/** The two-loop recursion, on the rows that have an orthant. */
function directionOf(slope: Float64Array, orthant: Float64Array, ease: Float64Array, memory: Step[]): Float64Array {
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let index = 0; index < a.length; index++) if (orthant[index] !== 0) sum += a[index] * b[index];
    return sum;
  };
  const direction = slope.slice();
  const add = (factor: number, other: Float64Array): void => {
    for (let index = 0; index < other.length; index++)
      if (orthant[index] !== 0) direction[index] += factor * other[index];
  };
  const steps = memory
    .map((step) => ({ ...step, bend: dot(step.moved, step.fell), part: 0 }))
    .filter(({ bend }) => bend > 0);
  for (const step of steps.toReversed()) {
    step.part = dot(step.moved, direction) / step.bend;
    add(-step.part, step.fell);
  }
  const last = steps.at(-1);
  const scale = last
    ? last.bend /
      dot(
        last.fell,
        last.fell.map((own, index) => own * ease[index]),
      )
    : 0.3;
  for (let index = 0; index < direction.length; index++) direction[index] *= scale * ease[index];
  for (const { moved, fell, bend, part } of steps) add(part - dot(fell, direction) / bend, moved);
  return direction;
}
