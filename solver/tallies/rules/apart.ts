/** No two of a set share a place. Nowhere is none. */

import { type Board, NOBODY, type Step } from "../board.js";
import { perCrowd } from "../crowd/crowd.js";
import { type Lists, listsOf } from "../lists.js";
import type { Program } from "../model/program.js";
import type { Moves, Pattern, Rule } from "./rule.js";
import { Sites } from "./sites.js";

/** Up to here, passing through a set is quicker than keeping count of where its units are. */
const SMALL_SET = 24;

/** The sets as units, and each unit's sets. A unit stands in a set once for each of its people there, and as often lists it. */
export const apartSetsOf = perCrowd(({ compact, personUnit, unitCount }): { sets: number[][]; setsOf: Lists } => {
  const sets = compact.apart.map((set) => set.map((person) => personUnit[person]));
  const setsOf = listsOf(unitCount, (add) => {
    for (const [set, units] of sets.entries()) for (const unit of units) add(unit, set);
  });
  return { sets, setsOf };
});

export class Apart implements Rule {
  /** One for each set. Its violation is the people who are not the first of it at their place. */
  readonly sites: Sites;
  private readonly board: Board;
  private readonly sets: number[][];
  private readonly setsOf: Lists;
  private readonly counts: (Map<number, number> | undefined)[];

  constructor(board: Board) {
    const { sets, setsOf } = apartSetsOf(board.crowd);
    this.board = board;
    this.sets = sets;
    this.sites = new Sites(this.sets.length);
    this.setsOf = setsOf;
    this.counts = this.sets.map((units) => (units.length > SMALL_SET ? new Map() : undefined));
    for (const [set, units] of this.sets.entries()) {
      const counts = this.counts[set] ?? new Map<number, number>();
      for (const unit of units) counts.set(board.place[unit], (counts.get(board.place[unit]) ?? 0) + 1);
      let clashes = 0;
      for (const [place, count] of counts) clashes += this.clashes(place, count);
      this.sites.set(set, clashes);
    }
  }

  get isKept(): boolean {
    return this.sites.brokenCount === 0;
  }

  change(step: Step): number {
    const { start } = this.setsOf;
    const { unit, other } = step;
    if (start[unit] === start[unit + 1] && (other === NOBODY || start[other] === start[other + 1])) return 0;
    let change = 0;
    this.forEachSet(step, (set, going) => {
      change += this.sites.weight[set] * this.moreClashes(set, step, going);
    });
    return change;
  }

  helps(site: number, step: Step): boolean {
    let helps = false;
    this.forEachSet(step, (set, going) => {
      if (set === site) helps = this.moreClashes(set, step, going) < 0;
    });
    return helps;
  }

  follow(step: Step): void {
    this.forEachSet(step, (set, going) => {
      const counts = this.counts[set];
      counts?.set(step.from, (counts.get(step.from) ?? 0) - going).set(step.to, (counts.get(step.to) ?? 0) + going);
      this.sites.set(set, this.sites.violation[set] - this.moreClashes(set, step, -going));
    });
  }

  suggest(set: number, moves: Moves): boolean {
    const units = this.sets[set];
    for (let index = moves.below(units.length), left = units.length; left > 0; left--, index++) {
      const unit = units[index % units.length];
      const place = this.board.place[unit];
      if (this.clashes(place, this.countAt(set, place)) > 0) return moves.send(unit);
    }
    return false;
  }

  write(program: Program): void {
    for (const units of this.sets)
      for (const seats of program.seatsByPlace(units).values())
        if (seats.length > 1 || seats[0][1] > 1) program.addRow(seats, -Infinity, 1);
  }

  admits({ units }: Pattern): boolean {
    const { start, items } = this.setsOf;
    const met: number[] = [];
    for (const unit of units) {
      for (let index = start[unit]; index < start[unit + 1]; index++) {
        if (met.includes(items[index])) return false;
        met.push(items[index]);
      }
    }
    return true;
  }

  private clashes(place: number, count: number): number {
    return count > 1 && place < this.board.crowd.placeCount ? count - 1 : 0;
  }

  private countAt(set: number, place: number): number {
    const counts = this.counts[set];
    if (counts) return counts.get(place) ?? 0;
    let count = 0;
    for (const unit of this.sets[set]) if (this.board.place[unit] === place) count++;
    return count;
  }

  /** If so many of the set went the step's way. */
  private moreClashes(set: number, { from, to }: Step, going: number): number {
    const [left, met] = [this.countAt(set, from), this.countAt(set, to)];
    return (
      this.clashes(from, left - going) -
      this.clashes(from, left) +
      this.clashes(to, met + going) -
      this.clashes(to, met)
    );
  }

  /** The sets of the step's units, each with how many more of it go than come back. */
  private forEachSet({ unit, other }: Step, visit: (set: number, going: number) => void): void {
    const { start, items } = this.setsOf;
    const [ownEnd, otherEnd] = [start[unit + 1], start[other + 1]];
    for (let a = start[unit], b = other === NOBODY ? 0 : start[other]; a < ownEnd || b < otherEnd; ) {
      const set = Math.min(a < ownEnd ? items[a] : Infinity, b < otherEnd ? items[b] : Infinity);
      let going = 0;
      for (; a < ownEnd && items[a] === set; a++) going++;
      for (; b < otherEnd && items[b] === set; b++) going--;
      if (going !== 0) visit(set, going);
    }
  }
}
