/**
 * Finds multipliers under which the market's spread keeps every row, by maximising the smoothed Lagrangian dual. That is
 * concave, and smooth but where a multiplier changes sign, so the method is L-BFGS within an orthant (Andrew and Gao's
 * OWL-QN), scaled by each row's own curvature. A positive multiplier presses on a row's upper bound.
 *
 * Whatever the multipliers, no solution weighs less than all pay at their best seats, less each row's refund.
 */
import { clamp } from "../../arithmetic.js";
import type { Spend } from "../../work.js";
import { type Lists, listsBy } from "../lists.js";
import { directionOf, type Lesson } from "./direction.js";
import { type Market, ROUNDING_ALLOWANCE } from "./market.js";

/** Steps that are remembered. */
const MEMORY = 8;
/** Steps between two looks at all seats and rows. */
const STEPS_PER_FOCUS = 10;
/** In temperatures, for a typical seat: beyond this, what was learnt of the loads means nothing. */
const LONGEST_STEP = 1.5;
/** In people: the give of a row that nobody is in doubt about. */
const LEAST_GIVE = 0.05;
/** In people: a row with less slack is worked on. */
const NEAR = 1;
/** The part of a row's give by which it may be further off than the precision, since the next cooling moves it that much. */
const NEAR_GIVE = 0.3;
/** In longest steps: how far a multiplier may go before all seats are looked at again. */
const DRIFT = 1.5;
/** A step that gains nothing is tried again at a third of its length, up to so many times in all. */
const TRIES = 6;

export class Multipliers {
  /** Per row. */
  readonly value: Float64Array;
  /** The best so far, for the program's bands. */
  bound = -Infinity;
  /** The multipliers behind it. */
  proof: Float64Array;
  /** What those at the last `focus` proved. */
  latest = -Infinity;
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
    const { program } = market;
    const { start: slotStart, column: slotColumn } = market.slots;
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
    this.entries = listsBy(program.columnCount, slotColumn);
    this.unit = this.value.map((_, row) => this.unitOf(row));
  }

  /**
   * Takes up to so many steps. Returns whether all rows are then near what they should be: within `precision` people, or
   * that part of a typical step's effect on them.
   */
  converge(temperature: number, steps: number, precision: number): boolean {
    for (let taken = 0; taken < steps; taken += STEPS_PER_FOCUS) {
      if (this.climb(this.focus(temperature), temperature, precision) < STEPS_PER_FOCUS) return true;
    }
    return false;
  }

  /** Sets the market to the present multipliers, and proves what they prove. Returns the rows that need work. */
  focus(temperature: number): Int32Array {
    const { market, value, unit } = this;
    const { rowLower, rowUpper } = market.program;
    const all = new Int32Array(value.length).map((_, row) => row);
    market.price.fill(0);
    const refund = this.charge(all.filter((row) => value[row] !== 0));
    this.latest = market.focus(temperature) - refund.sum - ROUNDING_ALLOWANCE * refund.size;
    if (this.latest > this.bound) {
      this.bound = this.latest;
      this.proof = value.slice();
    }
    market.spread(temperature);
    this.spend(2 * this.termColumn.length);
    return all.filter((row) => {
      const activity = this.activityOf(row);
      return value[row] !== 0 || Math.min(rowUpper[row] - activity, activity - rowLower[row]) < NEAR * unit[row];
    });
  }

  private climb(rows: Int32Array, temperature: number, precision: number): number {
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
    const gives = this.givesOf(rows);
    const near = ofRows((row, index) => precision * (unit[row] + (NEAR_GIVE * gives[index]) / unit[row]));
    const ease = gives.map((give, index) => {
      const row = rows[index];
      return temperature / (give + unit[row] * (LEAST_GIVE * unit[row] + Math.abs(this.slopeOf(row)) / 2));
    });
    const origin = ofRows((row) => value[row]);
    const memory: Lesson[] = [];
    let height = evaluate();
    let activity = ofRows((row) => this.activityOf(row));
    for (let step = 0; step < STEPS_PER_FOCUS; step++) {
      const slope = ofRows((row, index) => this.slopeOf(row, activity[index]));
      if (slope.every((own, index) => Math.abs(own) <= near[index])) return step;
      const before = ofRows((row) => value[row]);
      const orthant = before.map((own, index) => Math.sign(own || slope[index]));
      const direction = directionOf(slope, orthant, ease, memory);
      this.spend((4 * memory.length + 20) * rows.length);

      let reached = -Infinity;
      for (let tries = 0, length = 1; tries < TRIES && !(reached > height); tries++, length /= 3) {
        for (let index = 0; index < rows.length; index++) {
          const longest = (LONGEST_STEP * temperature) / unit[rows[index]];
          const wanted = before[index] + length * clamp(direction[index], -longest, longest);
          const next = clamp(wanted, origin[index] - DRIFT * longest, origin[index] + DRIFT * longest);
          value[rows[index]] = next * orthant[index] > 0 ? next : 0;
        }
        reached = evaluate();
      }
      if (!(reached > height)) {
        for (let index = 0; index < rows.length; index++) value[rows[index]] = before[index];
        if (memory.splice(0).length === 0) return step;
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
    return STEPS_PER_FOCUS;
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
    const { slots, slotGive, give } = this.market;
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
            added[slot] = isSumming ? 0 : added[slot] + termFactor[term] * slots.amount[entries.items[index]];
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
      for (let index = first; index < end; index++) amount += Math.abs(market.slots.amount[entries.items[index]]);
      if (end > first) unit = Math.max(unit, (Math.abs(termFactor[term]) * amount) / (end - first));
    }
    return unit || 1;
  }
}
