/** Bounds on the people whom one tally counts, at each place: sizes, quotas, and limits that are not pooled. */
import type { Crowd } from "../crowd/crowd.js";
import { SIZE } from "../crowd/profiles.js";
import type { Program } from "../model/program.js";
import type { PlaceRule, Window } from "./rule.js";

export class Headcount implements PlaceRule {
  readonly first: number;
  readonly end: number;
  /** Per place, and for nowhere. `least` does not hold at a place that is closed. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** The fewest, unless there are none. It is no less than `least`. */
  readonly leastIfAny: Float64Array;
  private readonly optional: Uint8Array;

  constructor({ placeCount, compact }: Crowd, tally: number) {
    this.first = tally;
    this.end = tally + 1;
    this.least = new Float64Array(placeCount + 1);
    this.leastIfAny = new Float64Array(placeCount + 1);
    this.most = new Float64Array(placeCount + 1).fill(Infinity);
    this.optional = compact.optional;
  }

  bound(place: number, min: number, max: number, orNone = false): void {
    const mayBeNone = orNone || (this.first === SIZE && this.optional[place] === 1);
    if (!mayBeNone) this.least[place] = Math.max(this.least[place], min);
    this.leastIfAny[place] = Math.max(this.leastIfAny[place], min);
    this.most[place] = Math.min(this.most[place], max);
  }

  violation(tallies: Float64Array, at: number, place: number): number {
    const count = tallies[at + this.first];
    const lacking = this.leastIfAny[place] - count;
    const excess = count - this.most[place];
    if (lacking <= 0) return Math.max(0, excess);
    if (this.least[place] === 0) return Math.min(count, lacking);
    return this.optional[place] === 1 && tallies[at + SIZE] === 0 ? 0 : lacking;
  }

  windows(): Window[] {
    const window = { tally: this.first, least: 0, most: 0, needed: 0 };
    for (let place = 0; place < this.optional.length; place++) {
      const least = this.optional[place] ? 0 : this.least[place];
      window.least = Math.max(window.least, least);
      window.most = Math.max(window.most, this.most[place]);
      window.needed += least;
    }
    return [window];
  }

  write(program: Program, place: number): void {
    const [least, leastIfAny, most] = [this.least[place], this.leastIfAny[place], this.most[place]];
    if (least === 0 && leastIfAny <= 1 && most >= program.reachAt(place, this.first)) return;
    const count = program.tally(place, this.first);
    const mayClose = this.optional[place] === 1;
    program.addRow([[count, 1]], least > 0 && !mayClose ? leastIfAny : -Infinity, most);
    if (least === 0 && leastIfAny > 1)
      program.addNoneOr([[count, 1]], leastIfAny, Math.min(most, program.mostAt(place, this.first)));
    if (least > 0 && mayClose) {
      const isOpen = program.addNoneOr([[program.tally(place, SIZE), 1]], 1, program.mostAt(place, SIZE));
      program.addRow(
        [
          [count, 1],
          [isOpen, -leastIfAny],
        ],
        0,
        Infinity,
      );
    }
  }
}
