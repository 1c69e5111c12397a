import type { Refutation } from "../../plan/decide.js";
import type { Brief, Pursuit, Standing } from "../../plan/pursuit.js";
import type { Board } from "../board.js";
import { Reach } from "../reach.js";
import type { Terms } from "../terms.js";
import { leastByCounting, plainlyLeast, type Threshold } from "./probes.js";
import type { Seeker, Verdict } from "./seeker.js";

/** The share of its patience that the repair of a stopgap has. */
const STOPGAP_EFFORT = 0.1;

const shortfalls = new WeakMap<Board, number>();

/** 0 but for a *stopgap*, an allocation made from a hope that is still broken at so many sites, lest time run out. */
export function shortfallOf(board: Board): number {
  return shortfalls.get(board) ?? 0;
}

/**
 * Looks for any allocation. It first hopes for one at which every threshold is as low as counting allows: mostly there is
 * one, and it settles them all. If not, the search goes on from where it got stuck, which is still good in all of them.
 */
export class Opening implements Pursuit<Board> {
  refutation: Refutation | undefined;
  private found: Board | undefined;
  private rounds = 0;
  private readonly hopes: Threshold[];
  private readonly weights: Float64Array | undefined;
  private readonly seeker: Seeker;
  private readonly brief: Brief<Terms, Board>;

  /** `weights`, per pair, are those of the sum that will count most. */
  constructor(hopes: Threshold[], weights: Float64Array | undefined, seeker: Seeker, brief: Brief<Terms, Board>) {
    this.hopes = hopes;
    this.weights = weights;
    this.seeker = seeker;
    this.brief = brief;
    this.found = brief.start;
  }

  standing(): Standing<Board> {
    const { found, refutation } = this;
    return { best: found, bound: 0, isSettled: found ? shortfallOf(found) === 0 : refutation !== undefined };
  }

  async approach(): Promise<void> {
    const { seeker, weights } = this;
    const { terms } = this.brief;
    const hoped = this.hopes.length > 0 && !seeker.isExactOnly ? this.hoped() : undefined;
    const first =
      hoped && (await seeker.quickly(hoped, { weights, onWay: (...state) => this.stopGap(hoped, ...state) }));
    const verdict = typeof first === "object" ? first : await seeker.quickly(terms, { start: seeker.stuck, weights });
    this.take(verdict ?? this.found?.copy());
  }

  async advance(): Promise<boolean> {
    const verdict = await this.seeker.thoroughly(this.brief.terms, this.seeker.stuck, this.rounds++);
    this.take(verdict);
    return verdict !== "exhausted";
  }

  /** Nothing if counting rules out the instance itself. */
  private hoped(): Terms | undefined {
    const { counting } = this.seeker;
    const narrowBy = (least: typeof plainlyLeast): Terms =>
      this.hopes.reduce((terms, hope) => hope.narrow(terms, least(counting, hope, terms, hope.last)), this.brief.terms);
    if (counting.plainlyRulesOut(this.brief.terms)) return undefined;
    const plainly = narrowBy(plainlyLeast);
    if (!counting.rulesOut(plainly)) return plainly;
    return counting.rulesOut(this.brief.terms) ? undefined : narrowBy(leastByCounting);
  }

  /** Gives up the last of the hopes, or else all of them. */
  private stopGap(hoped: Terms, onWay: Board, broken: number): void {
    const { seeker, found } = this;
    if (broken === 0 || (found && shortfallOf(found) <= broken)) return;
    const mended = (terms: Terms): Board | undefined =>
      seeker.menderOf(onWay.copy(), terms, Reach.under(seeker.crowd, terms))(STOPGAP_EFFORT);
    const { narrow, last } = this.hopes[this.hopes.length - 1];
    const board = mended(narrow(hoped, last)) ?? mended(this.brief.terms);
    if (board) shortfalls.set(board, broken);
    this.take(board);
  }

  private take(verdict: Verdict): void {
    if (verdict === "refuted") this.refutation = { places: [] };
    if (typeof verdict !== "object") return;
    this.found = verdict;
    this.brief.onChange({ isBetter: true, isUrgent: true });
  }
}
