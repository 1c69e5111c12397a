import type { Board } from "../board.js";
import { addProfile } from "../crowd/crowd.js";
import { type Lists, listsOf } from "../lists.js";
import type { Reach } from "../reach.js";

/** Some places, and the units that may move among them. All others there stay, which only at nowhere there may be. */
export interface Scope {
  places: number[];
  units: ArrayLike<number>;
}

/** How many seats the whole would have, at most. */
export function seatCount({ crowd, optionPlace }: Reach): number {
  return optionPlace.reduce((count, place) => count + (place === crowd.anyPlace ? crowd.placeCount : 1), 0);
}

/**
 * The choices within a scope. A *band* is its units of one kind, and a *seat* a band and a place that it can reach. A
 * band with only one seat is settled, unless a tie names it.
 */
export class Seats {
  readonly places: number[];
  /** Per place in the scope, its position there. */
  readonly position: Map<number, number>;
  readonly bandKind: number[] = [];
  readonly bandSize: number[] = [];
  /** Band t has the seats `bandStart[t]` to `bandStart[t + 1] - 1`. */
  readonly bandStart: number[] = [0];
  readonly place: number[] = [];
  readonly pair: number[] = [];
  /** For the scope's places: the tallies of those who are settled or stay. */
  readonly settled: Float64Array;
  private readonly bandUnits: Int32Array[] = [];
  private readonly board: Board;

  /** Every unit in the scope sits within `reach`. */
  constructor(board: Board, reach: Reach, scope?: Scope) {
    const { crowd } = board;
    const { tallyCount, kindProfile } = crowd;
    this.board = board;
    this.places = scope?.places ?? Array.from({ length: crowd.placeCount + 1 }, (_, place) => place);
    this.position = new Map(this.places.map((place, position) => [place, position]));
    this.settled = new Float64Array(this.places.length * tallyCount);
    for (const [position, place] of this.places.entries())
      this.settled.set(board.tallies.subarray(place * tallyCount, (place + 1) * tallyCount), position * tallyCount);

    const { start, items } = byKind(board, scope);
    for (let band = 0; band + 1 < start.length; band++) {
      const kind = crowd.unitKind[items[start[band]]];
      const first = this.place.length;
      this.addSeats(reach, kind);
      if (this.place.length === first + 1 && !crowd.isTied[kind]) {
        this.place.pop();
        this.pair.pop();
        continue;
      }
      const units = items.subarray(start[band], start[band + 1]);
      for (const unit of units) addProfile(crowd, kindProfile[kind], -1, this.settled, this.at(board.place[unit]));
      this.bandKind.push(kind);
      this.bandSize.push(units.length);
      this.bandUnits.push(units);
      this.bandStart.push(this.place.length);
    }
  }

  /** Where a place's row starts, among the scope's. */
  at(place: number): number {
    return (this.position.get(place) as number) * this.board.crowd.tallyCount;
  }

  /** Over the bands' units, the weight of the pair that each uses on the board. */
  sum(weights: Float64Array): number {
    let sum = 0;
    for (const units of this.bandUnits) for (const unit of units) sum += weights[this.board.pair[unit]];
    return sum;
  }

  /** The board with so many units at each seat. Those who can stay where they are do. Nothing if the numbers are wrong. */
  boardWith(filled: ArrayLike<number>): Board | undefined {
    const board = this.board.copy();
    const left = Float64Array.from(this.place, (_, seat) => Math.round(filled[seat]));
    for (const [band, units] of this.bandUnits.entries()) {
      const [first, end] = [this.bandStart[band], this.bandStart[band + 1]];
      const seatAt = new Map<number, number>();
      for (let seat = first; seat < end; seat++) if (left[seat] > 0) seatAt.set(this.place[seat], seat);
      const movers = units.filter((unit) => {
        const own = seatAt.get(board.place[unit]);
        return own === undefined || left[own]-- <= 0;
      });
      let seat = first;
      for (const unit of movers) {
        while (seat < end && left[seat] <= 0) seat++;
        if (seat === end) return undefined;
        left[seat]--;
        board.move(unit, this.place[seat], this.pair[seat]);
      }
    }
    return board;
  }

  private addSeats(reach: Reach, kind: number): void {
    const { options, optionPlace, crowd } = reach;
    const add = (place: number, pair: number): void => {
      this.place.push(place);
      this.pair.push(pair);
    };
    if (optionPlace[options.start[kind + 1] - 1] === crowd.anyPlace) {
      for (const place of this.places) if (reach.pairAt(kind, place) >= 0) add(place, reach.pairAt(kind, place));
      return;
    }
    const isWhole = this.places.length > crowd.placeCount;
    for (let option = options.start[kind]; option < options.start[kind + 1]; option++)
      if (isWhole || this.position.has(optionPlace[option])) add(optionPlace[option], options.items[option]);
  }
}

function byKind({ crowd: { unitKind, kindCount } }: Board, scope: Scope | undefined): Lists {
  if (!scope)
    return listsOf(kindCount, (add) => {
      for (let unit = 0; unit < unitKind.length; unit++) add(unitKind[unit], unit);
    });
  const units = Array.from(scope.units);
  const bands = new Map([...new Set(units.map((unit) => unitKind[unit]))].map((kind, band) => [kind, band]));
  return listsOf(bands.size, (add) => {
    for (const unit of units) add(bands.get(unitKind[unit]) as number, unit);
  });
}
