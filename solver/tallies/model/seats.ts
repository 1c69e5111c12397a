import { Board } from "../board.js";
import { addProfile } from "../crowd/crowd.js";
import { type Lists, listsBy, listsOf } from "../lists.js";
import type { Reach } from "../reach.js";

/** Some places, and the units that may move among them. All others there stay, which only at nowhere there may be. */
export interface Scope {
  places: number[];
  units: ArrayLike<number>;
}

const OUTSIDE = -1;

/** How many seats the whole would have, at most. */
export function seatCount({ crowd, optionPlace }: Reach): number {
  let count = 0;
  for (let option = 0; option < optionPlace.length; option++)
    count += optionPlace[option] === crowd.anyPlace ? crowd.placeCount : 1;
  return count;
}

/**
 * The choices within a scope. A *band* is its units of one kind, and a *seat* a band and a place that it can reach. A
 * band with only one seat is settled, unless a tie names it.
 */
export class Seats {
  readonly places: number[];
  readonly bandKind: Int32Array;
  readonly bandSize: Float64Array;
  /** Band b has the seats `bandStart[b]` to `bandStart[b + 1] - 1`. */
  readonly bandStart: Int32Array;
  readonly place: Int32Array;
  readonly pair: Int32Array;
  /** For the scope's places: the tallies of those who are settled or stay. */
  readonly settled: Float64Array;
  /** Per place, its position among the scope's, or `OUTSIDE`. */
  readonly position: Int32Array;
  /** The bands' units, one band after another. */
  private readonly units: Int32Array;
  private readonly board: Board;

  /** Every unit in the scope sits within `reach`. */
  constructor(board: Board, reach: Reach, scope?: Scope) {
    const { crowd } = board;
    const { tallyCount, kindProfile, unitKind } = crowd;
    this.board = board;
    this.places = scope?.places ?? Array.from({ length: crowd.placeCount + 1 }, (_, place) => place);
    this.position = new Int32Array(crowd.placeCount + 1).fill(OUTSIDE);
    this.settled = new Float64Array(this.places.length * tallyCount);
    for (const [position, place] of this.places.entries()) {
      this.position[place] = position;
      this.settled.set(board.tallies.subarray(place * tallyCount, (place + 1) * tallyCount), position * tallyCount);
    }

    const { start, items } = byKind(board, scope);
    const kindCount = start.length - 1;
    const [bandKind, bandSize] = [new Int32Array(kindCount), new Float64Array(kindCount)];
    const bandStart = new Int32Array(kindCount + 1);
    this.place = new Int32Array(scope ? kindCount * this.places.length : seatCount(reach));
    this.pair = new Int32Array(this.place.length);
    let [band, freed] = [0, 0];
    for (let list = 0; list < kindCount; list++) {
      const kind = unitKind[items[start[list]]];
      bandStart[band + 1] = this.addSeats(reach, kind, bandStart[band]);
      if (bandStart[band + 1] === bandStart[band] + 1 && !crowd.isTied[kind]) continue;
      for (let index = start[list]; index < start[list + 1]; index++) {
        addProfile(crowd, kindProfile[kind], -1, this.settled, this.at(board.place[items[index]]));
        items[freed++] = items[index];
      }
      bandKind[band] = kind;
      bandSize[band++] = start[list + 1] - start[list];
    }
    this.units = items.subarray(0, freed);
    this.bandKind = bandKind.subarray(0, band);
    this.bandSize = bandSize.subarray(0, band);
    this.bandStart = bandStart.subarray(0, band + 1);
    this.place = this.place.subarray(0, bandStart[band]);
    this.pair = this.pair.subarray(0, bandStart[band]);
  }

  has(place: number): boolean {
    return this.position[place] !== OUTSIDE;
  }

  /** Where a place's row starts, among the scope's. */
  at(place: number): number {
    return this.position[place] * this.board.crowd.tallyCount;
  }

  /** Over the bands' units, the weight of the pair that each uses on the board. */
  sum(weights: Float64Array): number {
    return this.units.reduce((sum, unit) => sum + weights[this.board.pair[unit]], 0);
  }

  /** The board with so many units at each seat. Those who can stay where they are do. Nothing if the numbers are wrong. */
  boardWith(filled: ArrayLike<number>): Board | undefined {
    const [place, pair] = [this.board.place.slice(), this.board.pair.slice()];
    const staying = new Int32Array(this.position.length);
    const movers: number[] = [];
    for (let band = 0, next = 0; band < this.bandSize.length; band++) {
      const [first, end] = [this.bandStart[band], this.bandStart[band + 1]];
      for (let seat = first; seat < end; seat++) staying[this.place[seat]] = Math.round(filled[seat]);
      for (let left = this.bandSize[band]; left > 0; left--) {
        const unit = this.units[next++];
        if (staying[place[unit]] > 0) staying[place[unit]]--;
        else movers.push(unit);
      }
      for (let seat = first; seat < end; seat++) {
        for (; staying[this.place[seat]] > 0; staying[this.place[seat]]--) {
          const unit = movers.pop();
          if (unit === undefined) return undefined;
          [place[unit], pair[unit]] = [this.place[seat], this.pair[seat]];
        }
      }
      if (movers.length > 0) return undefined;
    }
    return new Board(this.board.crowd, place, pair);
  }

  /** Writes a kind's seats from `first` on. Returns where they end. */
  private addSeats(reach: Reach, kind: number, first: number): number {
    let end = first;
    reach.forEachPlace(kind, (place, pair) => {
      if (!this.has(place)) return;
      this.place[end] = place;
      this.pair[end++] = pair;
    });
    return end;
  }
}

function byKind({ crowd: { unitKind, kindCount } }: Board, scope: Scope | undefined): Lists {
  if (!scope) return listsBy(kindCount, unitKind);
  const units = Array.from(scope.units);
  const bands = new Map([...new Set(units.map((unit) => unitKind[unit]))].map((kind, band) => [kind, band]));
  return listsOf(bands.size, (add) => {
    for (const unit of units) add(bands.get(unitKind[unit]) as number, unit);
  });
}
