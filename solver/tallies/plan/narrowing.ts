/** One awkward place sets a tolerance for all. Where there is nothing else to weigh, the others' gaps are narrowed again. */
import type { Brief, Pursuit, Standing } from "../../plan/pursuit.js";
import type { Board } from "../board.js";
import type { Crowd } from "../crowd/crowd.js";
import { Reach } from "../reach.js";
import { rulesOn, traitRule } from "../rules/index.js";
import type { TraitRule } from "../rules/rule.js";
import { Repair } from "../search/repair.js";
import { Walker } from "../search/walker.js";
import { type Terms, tolerancesOf } from "../terms.js";
import type { Seeker } from "./seeker.js";

/** The work that one place gets without progress. */
const PATIENCE = 40_000;
/** A trait's turn ends when so many more places have failed than have succeeded, counting from the best run. */
const MOST_FAILURES = 24;
/** Each aim is lower than the widest gap by one part in so many, and by at least 1. */
const AIM_PARTS = 4;

function rulesOf(crowd: Crowd): TraitRule[] {
  return crowd.traits.map((trait) => traitRule(crowd, trait, new Float64Array(0)));
}

function gapsOf({ crowd, tallies }: Board, rule: TraitRule): Float64Array {
  return new Float64Array(crowd.placeCount).map((_, place) => rule.gap(tallies, place * crowd.tallyCount));
}

/** Over all traits and places. */
export function sumOfGaps(board: Board): number {
  return rulesOf(board.crowd).reduce((sum, rule) => gapsOf(board, rule).reduce((a, b) => a + b, sum), 0);
}

export class Narrowing implements Pursuit<Board> {
  private best: Board;
  private isDone = false;
  private readonly seeker: Seeker;
  private readonly brief: Brief<Terms, Board>;

  /** `brief` has a start. */
  constructor(seeker: Seeker, brief: Brief<Terms, Board>) {
    this.seeker = seeker;
    this.brief = brief;
    this.best = brief.start as Board;
  }

  standing(): Standing<Board> {
    return { best: this.best, bound: 0, isSettled: this.isDone };
  }

  async approach(): Promise<void> {
    await this.seeker.attempt("tallies", () => this.narrowAll());
    this.isDone = true;
  }

  /** The traits take their turns in order, each within what those before it have reached. */
  private narrowAll(): boolean {
    const { seeker, brief } = this;
    const { crowd } = seeker;
    const narrowed = crowd.traits.map((_, trait) => tolerancesOf(crowd, brief.terms, trait));
    for (const [trait, rule] of rulesOf(crowd).entries()) {
      const board = this.best.copy();
      if (!this.narrow(board, rule, narrowed, trait)) continue;
      this.best = board;
      brief.onChange({ isBetter: true });
    }
    return true;
  }

  async advance(): Promise<boolean> {
    return false;
  }

  /**
   * Widest gaps first, each place in turn is held to a lower aim, and the board repaired or put back. Others may widen up to
   * that aim. Lowers `narrowed[trait]` to the gaps, and returns whether any place succeeded.
   */
  private narrow(board: Board, rule: TraitRule, narrowed: Float64Array[], trait: number): boolean {
    const { crowd, random, meter } = this.seeker;
    const given = narrowed[trait].slice();
    const held = narrowed[trait];
    const holdTo = (aim: number): void => {
      for (const [place, gap] of gapsOf(board, rule).entries())
        held[place] = Math.min(given[place], Math.max(aim, gap));
    };
    const mayNarrow = (place: number, aim: number): boolean => {
      const at = place * crowd.tallyCount;
      return rule.gap(board.tallies, at) > Math.max(aim, rule.leastGap(board.tallies, at));
    };

    let open = Array.from(held.keys()).filter((place) => mayNarrow(place, 0));
    let anyNarrowed = false;
    for (let failures = 0; open.length > 0 && failures < MOST_FAILURES; ) {
      const widest = open.reduce((most, place) => Math.max(most, rule.gap(board.tallies, place * crowd.tallyCount)), 0);
      const aim = widest - Math.ceil(widest / AIM_PARTS);
      holdTo(aim);
      const rules = rulesOn(board, { ...this.brief.terms, narrowed });
      const walker = new Walker(board, rules, Reach.under(crowd, this.brief.terms), random);
      const failed = new Set<number>();
      for (const place of open) {
        if (failures >= MOST_FAILURES || !mayNarrow(place, aim)) continue;
        const before = held[place];
        held[place] = aim;
        rules[0].review(place);
        walker.mark();
        const repair = new Repair(walker, meter.spend);
        const isNarrowed = repair.run(PATIENCE);
        repair.forget();
        anyNarrowed ||= isNarrowed;
        failures = Math.max(0, failures + (isNarrowed ? -1 : 1));
        if (isNarrowed) continue;
        walker.goBack();
        held[place] = before;
        rules[0].review(place);
        failed.add(place);
      }
      open = open.filter((place) => !failed.has(place) && mayNarrow(place, 0));
    }
    holdTo(0);
    return anyNarrowed;
  }
}
