import { Board } from "./board.js";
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
    const [items, places] = [new Int32Array(pairPlace.length), new Int32Array(pairPlace.length)];
    for (let kind = 0, next = 0; kind < kindCount; kind++) {
      for (let pair = kindStart[kind]; pair < kindStart[kind + 1]; pair++) {
        if (!isOpen(pair, kind)) continue;
        places[next] = pairPlace[pair];
        items[next++] = pair;
      }
      start[kind + 1] = next;
    }
    this.crowd = crowd;
    this.options = { start, items: items.subarray(0, start[kindCount]) };
    this.optionPlace = places.subarray(0, start[kindCount]);
  }

  static under(crowd: Crowd, terms: Terms): Reach {
    return new Reach(crowd, opensUnder(crowd, terms));
  }

  /**
   * Those of its pairs that have at most so much regret, or that the board uses. Who may go anywhere keeps all, so that a
   * place with a pair of its own is never reached by the pair for any place.
   */
  core(regrets: Float64Array, most: number, { pair: used }: Board): Reach {
    const { crowd, options } = this;
    const isOpen = new Uint8Array(crowd.pairPlace.length);
    for (let kind = 0; kind < crowd.kindCount; kind++) {
      const roams = this.roams(kind);
      for (let option = options.start[kind]; option < options.start[kind + 1]; option++)
        if (roams || regrets[options.items[option]] <= most) isOpen[options.items[option]] = 1;
    }
    for (let unit = 0; unit < used.length; unit++) isOpen[used[unit]] = 1;
    return new Reach(crowd, (pair) => isOpen[pair] === 1);
  }

  /** Whether a kind may go anywhere. */
  roams(kind: number): boolean {
    const { start } = this.options;
    return start[kind + 1] > start[kind] && this.optionPlace[start[kind + 1] - 1] === this.crowd.anyPlace;
  }

  get anyRoam(): boolean {
    const { start } = this.visitors;
    return start[this.crowd.anyPlace + 1] > start[this.crowd.anyPlace];
  }

  /** Each place that a kind can reach, ascending, with its pair. */
  forEachPlace(kind: number, visit: (place: number, pair: number) => void): void {
    const { options, optionPlace, crowd } = this;
    if (!this.roams(kind)) {
      for (let option = options.start[kind]; option < options.start[kind + 1]; option++)
        visit(optionPlace[option], options.items[option]);
      return;
    }
    for (let place = 0; place <= crowd.placeCount; place++) {
      const pair = this.pairAt(kind, place);
      if (pair !== NO_PAIR) visit(place, pair);
    }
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

  /** Every unit can reach its place. */
  boardOf(place: Int32Array): Board {
    const { crowd } = this;
    return new Board(
      crowd,
      place,
      place.map((at, unit) => this.pairAt(crowd.unitKind[unit], at)),
    );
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

function opensUnder(crowd: Crowd, { unplaced, worstCost }: Terms): (pair: number, kind: number) => boolean {
  const { pairPlace, pairWorst, placeCount, kindProfile } = crowd;
  return (pair, kind) =>
    pairPlace[pair] === placeCount
      ? sizeOf(crowd, kindProfile[kind]) <= unplaced
      : !pairWorst || pairWorst[pair] <= worstCost;
}
