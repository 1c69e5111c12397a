/** All that the search and the models know of rules. */
import type { Step } from "../board.js";
import type { Program } from "../model/program.js";
import type { Sites } from "./sites.js";

/** A rule on one board, which it follows step by step. */
export interface Rule {
  /** Where it can be broken: at a place, by a set, for a person. */
  readonly sites: Sites;
  readonly isKept: boolean;
  /** What a step would add to the violations, each times its site's weight. Anything above `enough` may stand for more. */
  change(step: Step, enough: number): number;
  /** Whether a step would lessen the violation at one site. */
  helps(site: number, step: Step): boolean;
  /** The board has just taken the step. */
  follow(step: Step): void;
  /** Picks, at random, a move that may help at a broken site. */
  suggest(site: number, moves: Moves): boolean;
  /** For a rule that likes some units to be together: at random, one that would gain from being with this one. */
  mateOf?(unit: number, moves: Moves): number;
  /** Adds rows that say exactly what it says. */
  write(program: Program): void;
  /** Together these say it too: whether a real place may have just these people, and the bounds on all places together. */
  admits?(pattern: Pattern): boolean;
  totals?(): Total[];
}

/** All who are at one place, with their pairs and their tallies. A unit stands for any of its kind. */
export interface Pattern {
  place: number;
  units: number[];
  pairs: number[];
  tallies: Float64Array;
}

/** Bounds on a number of people, summed over the patterns of all places. */
export interface Total {
  of(pattern: Pattern): number;
  min: number;
  max: number;
  orNone?: boolean;
}

/** Ways to pick a move at random. Each returns whether it found one. */
export interface Moves {
  /** A whole number below `bound`. */
  below(bound: number): number;
  /** Sends a unit to a place; by default, to any of its own. */
  send(unit: number, to?: number): boolean;
  /** Takes somebody from a place, or brings somebody to it. `partner` is the other place to try first. */
  takeFrom(place: number, partner?: number): boolean;
  bringTo(place: number, partner?: number): boolean;
  /** Swaps somebody at a place with a unit that differs only in the tallies from `first` to `end - 1`. */
  exchange(place: number, first: number, end: number): boolean;
}

/** A rule that reads only some tallies of one place at a time. */
export interface PlaceRule {
  /** It reads the tallies from `first` to `end - 1`, and the size of a place that may close. */
  readonly first: number;
  readonly end: number;
  /** 0 if the place keeps it, and else about how many people are too many or too few. Its row starts at `tallies[at]`. */
  violation(tallies: Float64Array, at: number, place: number): number;
  write(program: Program, place: number): void;
  /** Whether counting shows that it cannot be kept. */
  isHopeless?(room: Room): boolean;
  /** What it implies for single counts. */
  windows?(room: Room): Window[];
}

/** Of one tally over the real places: the largest minimum and the largest maximum, and the sum of all minimums. */
export interface Window {
  tally: number;
  least: number;
  most: number;
  needed: number;
}

/** What is known of all real places, before anybody is seated. */
export interface Room {
  /** No place has fewer people, or more. */
  least: number;
  most: number;
  /** So many people may be left out. */
  unplaced: number;
}

/** The rule of one trait. */
export interface TraitRule extends PlaceRule {
  /** The least whole tolerance under which a place keeps it. */
  gap(tallies: Float64Array, at: number): number;
  /** The least that any place could have with as many people. */
  leastGap(tallies: Float64Array, at: number): number;
}
