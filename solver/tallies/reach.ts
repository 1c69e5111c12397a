import { type Crowd, sizeOf } from "./crowd/crowd.js";
import { type Lists, listsOf } from "./lists.js";
import type { Terms } from "./terms.js";

export const NO_PAIR = -1;
/** Up to here, passing through a list is quicker than halving it. */
const SHORT_LIST = 8;

/** The pairs that may be used: those that some terms leave open, or a few of them that promise most. */
export class Reach {
  readonly crowd: Crowd;
  /** Per kind, its open pairs; and beside them, their places. */
  readonly options: Lists;
  readonly optionPlace: Int32Array;
  private comers: Lists | undefined;

  constructor(crowd: Crowd, isOpen: (pair: number, kind: number) => boolean) {
    const { kindCount, kindStart, pairPlace } = crowd;
    const start = new Int32Array(kindCount + 1);
    const items = new Int32Array(pairPlace.length);
    for (let kind = 0, next = 0; kind < kindCount; kind++) {
      for (let pair = kindStart[kind]; pair < kindStart[kind + 1]; pair++) if (isOpen(pair, kind)) items[next++] = pair;
      start[kind + 1] = next;
    }
    this.crowd = crowd;
    this.options = { start, items: items.subarray(0, start[kindCount]) };
    this.optionPlace = this.options.items.map((pair) => pairPlace[pair]);
  }

  static under(crowd: Crowd, terms: Terms): Reach {
    return new Reach(crowd, opensUnder(crowd, terms));
  }

  /** Whether some kind has no pair left. */
  get strands(): boolean {
    return this.options.start.some((first, kind, start) => first === start[kind + 1]);
  }

  /** Per place, and for `anyPlace`: the units that have it among several. */
  get visitors(): Lists {
    const { options, optionPlace, crowd } = this;
    this.comers ??= listsOf(crowd.anyPlace + 1, (add) => {
      for (let unit = 0; unit < crowd.unitCount; unit++) {
        const [first, end] = [options.start[crowd.unitKind[unit]], options.start[crowd.unitKind[unit] + 1]];
        if (end - first > 1 || optionPlace[first] === crowd.anyPlace)
          for (let option = first; option < end; option++) add(optionPlace[option], unit);
      }
    });
    return this.comers;
  }

  /** The pair by which a kind gets to a place, or `NO_PAIR`. */
  pairAt(kind: number, place: number): number {
    const { options, optionPlace, crowd } = this;
    const last = options.start[kind + 1] - 1;
    let low = options.start[kind];
    for (let high = last; high - low > SHORT_LIST; ) {
      const middle = (low + high) >> 1;
      if (optionPlace[middle] <= place) low = middle;
      else high = middle;
    }
    while (low < last && optionPlace[low] < place) low++;
    if (optionPlace[low] === place) return options.items[low];
    return optionPlace[last] === crowd.anyPlace && place < crowd.placeCount ? options.items[last] : NO_PAIR;
  }
}

export function opensUnder(crowd: Crowd, { unplaced, worstCost }: Terms): (pair: number, kind: number) => boolean {
  const { pairPlace, pairWorst, placeCount, kindProfile } = crowd;
  return (pair, kind) =>
    pairPlace[pair] === placeCount
      ? sizeOf(crowd, kindProfile[kind]) <= unplaced
      : !pairWorst || pairWorst[pair] <= worstCost;
}
