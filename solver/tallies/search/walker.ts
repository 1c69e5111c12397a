import type { Random } from "../../random.js";
import { type Board, NOBODY, Step } from "../board.js";
import { NO_PAIR, type Reach } from "../reach.js";
import type { Moves, Rule } from "../rules/rule.js";
import { type Peers, peersOf } from "./peers.js";

/** So many are looked at before a search for somebody who may move is given up. */
const LOOKS = 24;
/** Where a rule likes some units to be together, this share of the moves goes to a mate. Others mostly break that rule. */
const SHARE_OF_MATES = 0.75;

/** A board under rules, and the step in hand: picks steps at random, weighs them and takes them. */
export class Walker implements Moves {
  readonly board: Board;
  readonly rules: Rule[];
  readonly step = new Step();
  readonly random: Random;
  reach: Reach;
  /** Per place, its units in no order; and each unit's position there. */
  readonly members: number[][];
  private readonly position: Int32Array;
  /** Set while the step in hand is an exchange among these. */
  private peers: Peers | undefined;
  private readonly social: Rule | undefined;
  /** Since the last `mark`: for each step its units, its first place and their pairs before it. */
  private journal: number[] | undefined;

  constructor(board: Board, rules: Rule[], reach: Reach, random: Random) {
    this.board = board;
    this.rules = rules;
    this.reach = reach;
    this.random = random;
    this.social = rules.find((rule) => rule.mateOf);
    this.members = Array.from({ length: board.crowd.placeCount + 1 }, (): number[] => []);
    this.position = board.place.map((place, unit) => this.members[place].push(unit) - 1);
  }

  get isValid(): boolean {
    for (let rule = 0; rule < this.rules.length; rule++) if (!this.rules[rule].isKept) return false;
    return true;
  }

  /** The broken sites of the rules that are not kept. */
  get brokenCount(): number {
    let count = 0;
    for (const rule of this.rules) if (!rule.isKept) count += rule.sites.brokenCount;
    return count;
  }

  below(bound: number): number {
    return (this.random() * bound) | 0;
  }

  send(unit: number, to = this.anyPlaceOf(unit)): boolean {
    const { step, board } = this;
    step.unit = unit;
    step.from = board.place[unit];
    step.to = to;
    this.peers = undefined;
    step.other = NOBODY;
    step.pair = to === step.from ? NO_PAIR : this.reach.pairAt(board.crowd.unitKind[unit], to);
    return step.pair !== NO_PAIR;
  }

  takeFrom(place: number, partner?: number): boolean {
    const unit = this.somebodyAt(place, place);
    return unit !== NOBODY && ((partner !== undefined && this.send(unit, partner)) || this.send(unit));
  }

  bringTo(place: number, partner?: number): boolean {
    const here = this.members[place];
    const mate = here.length > 0 && this.social ? this.mateOf(here[this.below(here.length)]) : NOBODY;
    if (mate !== NOBODY) return this.send(mate, place);
    const there = partner === undefined ? [] : this.members[partner];
    if (there.length > 0 && this.send(there[this.below(there.length)], place)) return true;
    const { start, items } = this.reach.visitors;
    const { anyPlace } = this.board.crowd;
    const listed = start[place + 1] - start[place];
    const all = listed + start[anyPlace + 1] - start[anyPlace];
    for (let look = 0; look < LOOKS && all > 0; look++) {
      const drawn = this.below(all);
      if (this.send(items[drawn < listed ? start[place] + drawn : start[anyPlace] + drawn - listed], place))
        return true;
    }
    return false;
  }

  exchange(place: number, first: number, end: number): boolean {
    const { crowd } = this.board;
    const here = this.members[place];
    if (here.length === 0 || !this.reach.anyRoam || this.seeksMate()) return false;
    this.step.unit = here[this.below(here.length)];
    this.step.from = place;
    this.peers = peersOf(crowd, first, end);
    return this.addOther();
  }

  /** Makes the step a swap, with somebody picked at random. */
  addOther(): boolean {
    const { step, peers, board } = this;
    if (peers) {
      const list = peers.listOf[board.crowd.unitProfile[step.unit]];
      step.other = peers.items[peers.start[list] + this.below(peers.start[list + 1] - peers.start[list])];
      step.to = board.place[step.other];
      step.pair = step.to === step.from ? NO_PAIR : this.reach.pairAt(board.crowd.unitKind[step.unit], step.to);
      if (step.pair === NO_PAIR) return false;
    } else step.other = this.somebodyAt(step.to, step.from);
    if (step.other === NOBODY) return false;
    step.otherPair = this.reach.pairAt(this.board.crowd.unitKind[step.other], step.from);
    return step.otherPair !== NO_PAIR;
  }

  /** What the step would add to the weighted violations, as in `Rule`. The first rule is the dearest to ask, and is last. */
  change(enough: number): number {
    const { rules, step } = this;
    let change = 0;
    for (let rule = 1; rule < rules.length; rule++) change += rules[rule].change(step, Infinity);
    return change + rules[0].change(step, enough - change);
  }

  /** Whether the step would break a rule. None is broken now, and all weights are 1. */
  breaksRule(): boolean {
    for (let rule = 0; rule < this.rules.length; rule++) if (this.rules[rule].change(this.step, 0) > 0) return true;
    return false;
  }

  /** From now on, steps can be taken back to here. */
  mark(): void {
    this.journal = [];
  }

  goBack(): void {
    const { journal = [], step, board } = this;
    this.journal = undefined;
    for (let at = journal.length - 5; at >= 0; at -= 5) {
      [step.unit, step.other, step.to, step.pair, step.otherPair] = journal.slice(at, at + 5);
      step.from = board.place[step.unit];
      this.take(step);
    }
    this.mark();
  }

  take(step: Step): void {
    const { pair } = this.board;
    this.journal?.push(step.unit, step.other, step.from, pair[step.unit], step.other === NOBODY ? 0 : pair[step.other]);
    this.move(step.unit, step.to, step.pair);
    if (step.other !== NOBODY) this.move(step.other, step.from, step.otherPair);
    for (let rule = 0; rule < this.rules.length; rule++) this.rules[rule].follow(step);
  }

  private move(unit: number, to: number, pair: number): void {
    const { members, position, board } = this;
    const left = members[board.place[unit]];
    const last = left.pop() as number;
    if (last !== unit) {
      left[position[unit]] = last;
      position[last] = position[unit];
    }
    position[unit] = members[to].push(unit) - 1;
    board.move(unit, to, pair);
  }

  private mateOf(unit: number): number {
    return (this.seeksMate() ? this.social?.mateOf?.(unit, this) : undefined) ?? NOBODY;
  }

  private seeksMate(): boolean {
    return this.social !== undefined && this.random() < SHARE_OF_MATES;
  }

  /** One of the unit's places, if possible not the one where it is. */
  private anyPlaceOf(unit: number): number {
    const mate = this.mateOf(unit);
    if (mate !== NOBODY) return this.board.place[mate];
    const { options, optionPlace, crowd } = this.reach;
    const first = options.start[crowd.unitKind[unit]];
    const count = options.start[crowd.unitKind[unit] + 1] - first;
    const drawn = this.below(count);
    let place = optionPlace[first + drawn];
    if (place === this.board.place[unit]) place = optionPlace[first + ((drawn + 1 + this.below(count - 1)) % count)];
    return place === crowd.anyPlace ? this.below(crowd.placeCount) : place;
  }

  /** Somebody at `place` who is likely to be a visitor of `visited`, drawn from the shorter of the two lists. */
  private somebodyAt(place: number, visited: number): number {
    const here = this.members[place];
    const { start, items } = this.reach.visitors;
    const count = start[visited + 1] - start[visited];
    if (here.length <= count || this.reach.anyRoam) return here.length > 0 ? here[this.below(here.length)] : NOBODY;
    const { place: placeOf } = this.board;
    for (let looks = Math.min(LOOKS, count), index = this.below(count); looks > 0; looks--) {
      const unit = items[start[visited] + index];
      if (placeOf[unit] === place) return unit;
      if (++index === count) index = 0;
    }
    return NOBODY;
  }
}
