import { type Board, NOBODY, type Step } from "../board.js";
import { SIZE } from "../crowd/profiles.js";
import type { Program } from "../model/program.js";
import type { Moves, Pattern, PlaceRule, Rule } from "./rule.js";
import { Sites } from "./sites.js";

/** How many broken sites are looked at for one of the same rule, which may have what this one lacks. */
const PARTNERS_TRIED = 3;
/** One in so many suggestions is not an exchange among peers, though one could be. */
const PLAIN_ONE_IN = 4;

/** Holds every place to the rules on its tallies. A step concerns only the rules whose tallies it changes. */
export class AtPlaces implements Rule {
  /** One for each place and rule. */
  readonly sites: Sites;
  private readonly board: Board;
  private readonly rules: PlaceRule[];
  private readonly ruleOfTally: Int32Array;
  private readonly brokenAt: Int32Array;
  /** What the step in hand takes from one place to the other, by ascending tally. */
  private readonly shiftedTally: Int32Array;
  private readonly shiftedAmount: Float64Array;
  private shifted = 0;
  private shiftedSize = 0;
  private shiftedProfiles = [NOBODY, NOBODY];
  private readonly row: Float64Array;

  /** Each tally is read by one of the `rules`. */
  constructor(board: Board, rules: PlaceRule[]) {
    const { tallyCount, placeCount } = board.crowd;
    this.board = board;
    this.rules = rules;
    this.sites = new Sites((placeCount + 1) * rules.length);
    this.brokenAt = new Int32Array(placeCount + 1);
    this.ruleOfTally = new Int32Array(tallyCount);
    for (const [rule, { first, end }] of rules.entries()) this.ruleOfTally.fill(rule, first, end);
    this.shiftedTally = new Int32Array(tallyCount);
    this.shiftedAmount = new Float64Array(tallyCount);
    this.row = new Float64Array(tallyCount);
    for (let place = 0; place <= placeCount; place++) this.review(place);
  }

  get isKept(): boolean {
    return this.sites.brokenCount === 0;
  }

  /** No step gains more than all that is broken at its two places, so most are known to be too dear early on. */
  change(step: Step, enough: number): number {
    const { from, to } = step;
    const gain = this.burdenOf(to);
    const mostGain = this.burdenOf(from) + gain;
    if (-mostGain > enough) return Infinity;
    this.shift(step);
    const change = this.changeAt(from, -1, enough + mostGain);
    return change - gain > enough ? Infinity : change + this.changeAt(to, 1, enough - change + gain);
  }

  helps(site: number, step: Step): boolean {
    const place = Math.floor(site / this.rules.length);
    this.shift(step);
    return this.after(place, site % this.rules.length, place === step.to ? 1 : -1) < this.sites.violation[site];
  }

  follow(step: Step): void {
    const { ruleOfTally, shiftedTally, board } = this;
    this.shift(step);
    for (const place of [step.from, step.to]) {
      if (this.shiftedSize !== 0 && board.crowd.compact.optional[place]) this.review(place);
      else for (let index = 0; index < this.shifted; index++) this.look(place, ruleOfTally[shiftedTally[index]]);
    }
  }

  suggest(site: number, moves: Moves): boolean {
    const { sites, rules } = this;
    const place = Math.floor(site / rules.length);
    const { first, end } = rules[site % rules.length];
    if (first !== SIZE && moves.below(PLAIN_ONE_IN) > 0 && moves.exchange(place, first, end)) return true;
    let partner: number | undefined;
    for (let tries = moves.below(2) * PARTNERS_TRIED; tries > 0; tries--) {
      const other = sites.broken[moves.below(sites.brokenCount)];
      if (Math.floor(other / rules.length) === place) continue;
      partner = Math.floor(other / rules.length);
      if (other % rules.length === site % rules.length) break;
    }
    return moves.below(2) ? moves.takeFrom(place, partner) : moves.bringTo(place, partner);
  }

  write(program: Program): void {
    for (const place of program.places) for (const rule of this.rules) rule.write(program, place);
  }

  admits({ place, tallies }: Pattern): boolean {
    return this.rules.every((rule) => rule.violation(tallies, 0, place) === 0);
  }

  /** Looks again at all rules of a place, as when its bounds have changed. */
  review(place: number): void {
    for (let rule = 0; rule < this.rules.length; rule++) this.look(place, rule);
  }

  private look(place: number, rule: number): void {
    const { board, rules, sites } = this;
    const before = sites.brokenCount;
    sites.set(place * rules.length + rule, rules[rule].violation(board.tallies, place * board.crowd.tallyCount, place));
    this.brokenAt[place] += sites.brokenCount - before;
  }

  private burdenOf(place: number): number {
    const { violation, weight } = this.sites;
    let burden = 0;
    for (let site = place * this.rules.length, left = this.brokenAt[place]; left > 0; site++) {
      if (violation[site] === 0) continue;
      burden += weight[site] * violation[site];
      left--;
    }
    return burden;
  }

  /** Infinite once the violations that it has found weigh more than `most`. */
  private changeAt(place: number, sign: number, most: number): number {
    const { rules, sites, ruleOfTally, shiftedTally, shiftedSize, board } = this;
    const at = place * rules.length;
    let change = 0;
    if (shiftedSize !== 0 && board.crowd.compact.optional[place] === 1) {
      const size = board.tallies[place * board.crowd.tallyCount + SIZE];
      if (size === 0 || size + sign * shiftedSize === 0) {
        for (let rule = 0; rule < rules.length; rule++)
          change += sites.changeTo(at + rule, this.after(place, rule, sign));
        return change;
      }
    }
    for (let index = 0, last = -1, found = 0; index < this.shifted; index++) {
      const rule = ruleOfTally[shiftedTally[index]];
      if (rule === last) continue;
      last = rule;
      const violation = this.after(place, rule, sign, index);
      found += sites.weight[at + rule] * violation;
      if (found > most) return Infinity;
      change += sites.changeTo(at + rule, violation);
    }
    return change;
  }

  /** A rule's violation if the place gained the shift (`sign` 1) or lost it. Entries before `from` are not the rule's. */
  private after(place: number, index: number, sign: number, from = 0): number {
    const { row, shiftedTally, shiftedAmount, shifted } = this;
    const { tallies, crowd } = this.board;
    const rule = this.rules[index];
    const { first, end } = rule;
    const at = place * crowd.tallyCount;
    for (let tally = first; tally < end; tally++) row[tally] = tallies[at + tally];
    for (let entry = from; entry < shifted && shiftedTally[entry] < end; entry++)
      row[shiftedTally[entry]] += sign * shiftedAmount[entry];
    row[SIZE] = tallies[at + SIZE] + sign * this.shiftedSize;
    return rule.violation(row, 0, place);
  }

  /** Merges the two profiles' entries, and keeps those that do not cancel. */
  private shift({ unit, other }: Step): void {
    const { unitProfile, entryStart, entryTally, entryAmount, tallyCount } = this.board.crowd;
    const { shiftedTally, shiftedAmount, shiftedProfiles } = this;
    const going = unitProfile[unit];
    const coming = other === NOBODY ? NOBODY : unitProfile[other];
    if (going === shiftedProfiles[0] && coming === shiftedProfiles[1]) return;
    shiftedProfiles[0] = going;
    shiftedProfiles[1] = coming;

    const goingEnd = entryStart[going + 1];
    const comingEnd = entryStart[coming + 1];
    let count = 0;
    for (let a = entryStart[going], b = coming === NOBODY ? 0 : entryStart[coming]; a < goingEnd || b < comingEnd; ) {
      const ofGoing = a < goingEnd ? entryTally[a] : tallyCount;
      const ofComing = b < comingEnd ? entryTally[b] : tallyCount;
      const tally = Math.min(ofGoing, ofComing);
      const amount = (ofGoing === tally ? entryAmount[a++] : 0) - (ofComing === tally ? entryAmount[b++] : 0);
      if (amount === 0) continue;
      shiftedTally[count] = tally;
      shiftedAmount[count++] = amount;
    }
    this.shifted = count;
    this.shiftedSize = count > 0 && shiftedTally[0] === SIZE ? shiftedAmount[0] : 0;
  }
}
