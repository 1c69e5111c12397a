/**
 * The rules as linear rows, for HiGHS and for prices. The first columns are the seats: how many units take each. The others
 * are made as rules ask for them: a tally of a place, or a whole number of the rule's own.
 */
import type { Board } from "../board.js";
import { addProfile, type Crowd } from "../crowd/crowd.js";
import { SIZE } from "../crowd/profiles.js";
import type { Reach } from "../reach.js";
import { type Scope, Seats } from "./seats.js";

export type Term = [column: number, factor: number];

/** In `columnTally`, a column that is no tally. */
export const OWN = -1;

export class Program {
  readonly crowd: Crowd;
  readonly seats: Seats;
  readonly isWhole: boolean;
  /** Per column after the seats: its *spot* in `seats.settled`, or `OWN` and its upper bound. */
  readonly columnTally: number[] = [];
  readonly columnMost: number[] = [];
  /** Per entry of `seats.settled`, or `OWN` while it has none. */
  readonly tallyColumn: Int32Array;

  /** Row r has the terms `rowStart[r]` to `rowStart[r + 1] - 1`. */
  readonly rowStart: number[] = [0];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly termColumn: number[] = [];
  readonly termFactor: number[] = [];

  private readonly reach: Float64Array;
  private readonly leastSize: Float64Array;
  private readonly mostSize: Float64Array;
  private readonly tiedBands = new Map<number, number>();

  /** `sizes` are the bounds of all places. */
  constructor(board: Board, reach: Reach, sizes: { least: Float64Array; most: Float64Array }, scope?: Scope) {
    const { crowd } = board;
    const seats = new Seats(board, reach, scope);
    this.crowd = crowd;
    this.seats = seats;
    this.isWhole = !scope;
    this.tallyColumn = new Int32Array(seats.settled.length).fill(OWN);
    this.reach = seats.settled.slice();
    for (let band = 0; band < seats.bandKind.length; band++) {
      const kind = seats.bandKind[band];
      if (crowd.isTied[kind]) this.tiedBands.set(kind, band);
      for (let seat = seats.bandStart[band]; seat < seats.bandStart[band + 1]; seat++)
        addProfile(crowd, crowd.kindProfile[kind], seats.bandSize[band], this.reach, seats.at(seats.place[seat]));
    }

    // Everyone sits somewhere, so what the other places cannot take, or need, bounds a place's size too.
    const people = this.places.reduce((sum, place) => sum + board.tallies[place * crowd.tallyCount + SIZE], 0);
    const least = Float64Array.from(this.places, (place) =>
      Math.max(sizes.least[place], seats.settled[seats.at(place)]),
    );
    const most = Float64Array.from(this.places, (place) => Math.min(sizes.most[place], this.reachAt(place, SIZE)));
    const [needed, room] = [least, most].map((bounds) => bounds.reduce((a, b) => a + b));
    this.leastSize = least.map((own, position) => Math.max(own, most[position] - (room - people)));
    this.mostSize = most.map((own, position) => Math.min(own, least[position] + (people - needed)));
  }

  get places(): number[] {
    return this.seats.places;
  }

  get columnCount(): number {
    return this.seats.place.length + this.columnTally.length;
  }

  has(place: number): boolean {
    return this.seats.has(place);
  }

  /** A count, if all came who can. */
  reachAt(place: number, tally: number): number {
    return this.reach[this.seats.at(place) + tally];
  }

  /** Likewise, within the place's size. */
  mostAt(place: number, tally: number): number {
    return Math.max(0, Math.min(this.reachAt(place, tally), this.mostSize[this.seats.position[place]]));
  }

  rangeAt(place: number, tally: number): { least: number; most: number } {
    const uncounted = this.reachAt(place, SIZE) - this.reachAt(place, tally);
    const least = Math.max(0, this.leastSize[this.seats.position[place]] - uncounted);
    return { least, most: this.mostAt(place, tally) };
  }

  tally(place: number, tally: number): number {
    const spot = this.seats.at(place) + tally;
    if (this.tallyColumn[spot] === OWN) this.tallyColumn[spot] = this.addColumn(0, spot);
    return this.tallyColumn[spot];
  }

  tallies(place: number, first: number, end: number): number[] {
    return Array.from({ length: end - first }, (_, index) => this.tally(place, first + index));
  }

  /** The seats of units that ties name, by real place. A unit that is listed twice counts twice. */
  seatsByPlace(units: ArrayLike<number>): Map<number, Term[]> {
    const { seats, crowd } = this;
    const times = new Map<number, number>();
    for (const unit of Array.from(units)) times.set(unit, (times.get(unit) ?? 0) + 1);
    const byPlace = new Map<number, Term[]>();
    for (const [unit, factor] of times) {
      const band = this.tiedBands.get(crowd.unitKind[unit]);
      if (band === undefined) continue;
      for (let seat = seats.bandStart[band]; seat < seats.bandStart[band + 1]; seat++) {
        const place = seats.place[seat];
        if (place < crowd.placeCount && !byPlace.get(place)?.push([seat, factor])) byPlace.set(place, [[seat, factor]]);
      }
    }
    return byPlace;
  }

  /** A whole number from 0 to `most`. */
  addColumn(most: number, spot = OWN): number {
    this.columnMost.push(most);
    this.columnTally.push(spot);
    return this.columnCount - 1;
  }

  /** A column stands in a row once. */
  addRow(terms: Term[], lower: number, upper: number): void {
    if (lower === -Infinity && upper === Infinity) return;
    for (const [column, factor] of terms) {
      if (factor === 0) continue;
      this.termColumn.push(column);
      this.termFactor.push(factor);
    }
    this.rowStart.push(this.termColumn.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
  }

  /** The terms add up to 0, or to between `min` and `max`. Returns a column that is 1 in the second case. */
  addNoneOr(terms: Term[], min: number, max: number): number {
    const isAny = this.addColumn(1);
    this.addRow([...terms, [isAny, -min]], 0, Infinity);
    this.addRow([...terms, [isAny, -max]], -Infinity, 0);
    return isAny;
  }

  /** The sum of these weights per pair grows by at most `most` from what it is on the board. */
  addGrowth(weights: Float64Array, most: number): void {
    const terms = Array.from(this.seats.pair, (pair, seat): Term => [seat, weights[pair]]);
    this.addRow(terms, -Infinity, this.seats.sum(weights) + most);
  }
}
