import { addProfile, type Crowd } from "./crowd/crowd.js";

/** `unit` goes to another place, and `other`, unless it is `NOBODY`, goes the opposite way. */
export class Step {
  unit = 0;
  from = 0;
  to = 0;
  /** The pair by which each gets to its new place. */
  pair = 0;
  other = NOBODY;
  otherPair = 0;

  copy({ unit, from, to, pair, other, otherPair }: Step): void {
    this.unit = unit;
    this.from = from;
    this.to = to;
    this.pair = pair;
    this.other = other;
    this.otherPair = otherPair;
  }
}

export const NOBODY = -1;

/** Where each unit is, by which of its pairs, and the tallies that follow. It need not keep any rule. */
export class Board {
  readonly crowd: Crowd;
  readonly place: Int32Array;
  readonly pair: Int32Array;
  /** A row for each place, and one for nowhere. */
  readonly tallies: Float64Array;

  constructor(crowd: Crowd, place: Int32Array, pair: Int32Array) {
    const { tallyCount, unitProfile } = crowd;
    this.crowd = crowd;
    this.place = place;
    this.pair = pair;
    this.tallies = new Float64Array((crowd.placeCount + 1) * tallyCount);
    for (let unit = 0; unit < place.length; unit++)
      addProfile(crowd, unitProfile[unit], 1, this.tallies, place[unit] * tallyCount);
  }

  /** Its tallies are added up afresh, without the rounding errors of all the moves. */
  copy(): Board {
    return new Board(this.crowd, this.place.slice(), this.pair.slice());
  }

  move(unit: number, to: number, pair: number): void {
    const { crowd, tallies } = this;
    addProfile(crowd, crowd.unitProfile[unit], -1, tallies, this.place[unit] * crowd.tallyCount);
    addProfile(crowd, crowd.unitProfile[unit], 1, tallies, to * crowd.tallyCount);
    this.place[unit] = to;
    this.pair[unit] = pair;
  }

  /** Over all units, the weight of the pair that each uses. */
  sum(weights: Float64Array): number {
    const { pair } = this;
    let sum = 0;
    for (let unit = 0; unit < pair.length; unit++) sum += weights[pair[unit]];
    return sum;
  }

  /** What `step` would add to that. */
  change(weights: Float64Array, { unit, pair, other, otherPair }: Step): number {
    const own = weights[pair] - weights[this.pair[unit]];
    return other === NOBODY ? own : own + weights[otherPair] - weights[this.pair[other]];
  }
}
