/** Whether some terms can be kept: the planner of `tallies`. */
import type { AlgorithmName, ResolvedOptions } from "../../../shared/options.js";
import { MOST_COLUMNS } from "../../highs/solve-model.js";
import type { Conductor } from "../../plan/conductor.js";
import { BY_NAME, TALLIES_REASONS } from "../../plan/plan.js";
import { createRandom, type Random } from "../../random.js";
import { Meter, OutOfMemory } from "../../work.js";
import type { Board } from "../board.js";
import type { Crowd } from "../crowd/crowd.js";
import { solveExactly } from "../model/exact.js";
import { seatCount } from "../model/seats.js";
import { programOf } from "../model/write.js";
import { Prices } from "../prices/prices.js";
import { Reach } from "../reach.js";
import { rulesOn, sizesOf } from "../rules/index.js";
import { repair } from "../search/repair.js";
import { deal, within } from "../search/start.js";
import { Walker } from "../search/walker.js";
import type { Terms } from "../terms.js";
import { Counting } from "./counting.js";

/** `exhausted`: the exact model has ended, and settled nothing. */
export type Verdict = Board | "refuted" | "exhausted" | undefined;

/** The work without progress after which a repair gives up, by units. Each thorough round has `GROWTH` times as much. */
const PATIENCE = { perUnit: 40_000, most: 20e6, mostPerUnit: 300 };
export const GROWTH = 4;
/** In its first round, HiGHS gets no model with more seats, and so many nodes. */
export const EXACT = { seats: 16_000, nodes: 500 };
/** Prices need some hundred bytes a seat. */
const MOST_PRICED_SEATS = 12e6;
const REFUTING_STEPS = 100;

const BY_COUNTING = "A count, or one of the rules alone, shows that they cannot all be kept.";

export class Seeker {
  readonly crowd: Crowd;
  readonly conductor: Conductor;
  readonly counting: Counting;
  readonly meter: Meter;
  readonly random: Random;
  /** `ilp` was asked for by name, so nothing else runs. */
  readonly isExactOnly: boolean;
  /** Where the last repair that failed ended. It is nearer to valid than a fresh start. */
  stuck: Board | undefined;
  private readonly named: AlgorithmName | undefined;

  constructor(crowd: Crowd, conductor: Conductor, { algorithm, seed }: Pick<ResolvedOptions, "algorithm" | "seed">) {
    this.crowd = crowd;
    this.conductor = conductor;
    this.counting = new Counting(crowd);
    this.meter = new Meter(conductor);
    this.random = createRandom(seed);
    this.named = algorithm === "auto" ? undefined : algorithm;
    this.isExactOnly = algorithm === "ilp";
  }

  /** Logs work as a step. It succeeds if it returns something. */
  async attempt<Value>(name: "tallies" | "pricing" | "ilp", work: () => Value | Promise<Value>): Promise<Value> {
    const { conductor, named } = this;
    conductor.begin(
      { algorithm: { name: named ?? name }, reason: named ? BY_NAME : TALLIES_REASONS[name] },
      this.crowd.unitCount,
    );
    let value: Value | undefined;
    try {
      value = await work();
      return value;
    } finally {
      conductor.end(Boolean(value));
    }
  }

  /** In about linear time. `start` need not keep the terms. `weights`, per pair, guide a fresh start. */
  async quickly(terms: Terms, start: Board | undefined, weights?: Float64Array): Promise<Verdict> {
    if (this.counting.rulesOut(terms)) return this.refuted();
    if (this.isExactOnly) return undefined;
    const reach = Reach.under(this.crowd, terms);
    const hasLists = this.hasLists(reach);
    if (start || !hasLists) {
      const board = start ? within(start, reach) : this.dealt(terms, reach);
      const found = await this.attempt("tallies", () => this.mend(board, terms, reach));
      if (found) return found;
      if (await this.counting.flowsRuleOut(terms, this.conductor)) return this.refuted();
      if (!hasLists) return undefined;
    }

    const prices = await this.attempt("pricing", () => this.pricesOf(terms, reach, weights));
    const found = await this.attempt("tallies", () => this.mend(prices.rounded(), terms, reach));
    if (found) return found;
    if (!start && (await this.counting.flowsRuleOut(terms, this.conductor))) return this.refuted();
    const refutes = (): boolean => (weights ? this.pricesOf(terms, reach) : prices).refutes(REFUTING_STEPS);
    return (await this.attempt("pricing", refutes)) ? "refuted" : undefined;
  }

  /** One more `round`, counted from 0, after `quickly`. Each takes longer than all before it. */
  async thoroughly(terms: Terms, start: Board | undefined, round: number): Promise<Verdict> {
    const reach = Reach.under(this.crowd, terms);
    const effort = GROWTH ** round;
    if (!this.isExactOnly) {
      const board = start && round % 2 === 0 ? within(start, reach) : this.dealt(terms, reach);
      const found = await this.attempt("tallies", () => this.mend(board, terms, reach, { effort: GROWTH * effort }));
      if (found) return found;
    }
    return this.fitsExactly(seatCount(reach), effort) ? this.exactly(terms, reach, this.nodesFor(effort)) : undefined;
  }

  fitsExactly(seats: number, effort: number): boolean {
    if (this.isExactOnly && seats > MOST_COLUMNS) throw new OutOfMemory();
    return this.isExactOnly || seats <= Math.min(EXACT.seats * effort, MOST_COLUMNS / 4);
  }

  nodesFor(effort: number): number {
    return Math.min(2 ** 31 - 1, this.isExactOnly ? Infinity : EXACT.nodes * effort ** 2);
  }

  exactly(terms: Terms, reach: Reach, nodeLimit: number): Promise<Verdict> {
    return this.attempt("ilp", async () => {
      let found: Board | undefined;
      const offer = (board: Board): void => {
        if (keeps(board, terms)) found = board;
      };
      const program = programOf(this.dealt(terms, reach), terms, reach);
      const { isComplete, mostSaving } = await solveExactly(program, this.conductor, { nodeLimit, offer });
      return found ?? (mostSaving === -Infinity ? "refuted" : isComplete ? "exhausted" : undefined);
    });
  }

  /** Changes `board`, which sits within `reach`. Returns a valid one, if it gets there. */
  mend(
    board: Board,
    terms: Terms,
    reach: Reach,
    how: { effort?: number; regrets?: Float64Array } = {},
  ): Board | undefined {
    const { unitCount } = this.crowd;
    const { effort = 1, regrets } = how;
    const work = effort * Math.min(PATIENCE.perUnit * unitCount, PATIENCE.most + PATIENCE.mostPerUnit * unitCount);
    const isValid = repair(this.walkerOn(board, terms, reach), { work, regrets }, this.meter.spend);
    this.stuck = isValid ? undefined : board;
    return isValid ? board : undefined;
  }

  walkerOn(board: Board, terms: Terms, reach: Reach): Walker {
    return new Walker(board, rulesOn(board, terms), reach, this.random);
  }

  canPrice(reach: Reach): boolean {
    return seatCount(reach) <= MOST_PRICED_SEATS;
  }

  pricesOf(terms: Terms, reach: Reach, weights?: Float64Array, board = this.dealt(terms, reach)): Prices {
    return new Prices(programOf(board, terms, reach), board, weights, this.meter.spend);
  }

  /** Where everybody may go anywhere, prices have nothing to tell. */
  private hasLists(reach: Reach): boolean {
    const { anyPlace } = this.crowd;
    return (
      this.canPrice(reach) &&
      reach.options.start.some((end, kind) => kind > 0 && reach.optionPlace[end - 1] !== anyPlace)
    );
  }

  private dealt(terms: Terms, reach: Reach): Board {
    return deal(reach, sizesOf(this.crowd, terms));
  }

  private async refuted(): Promise<"refuted"> {
    if (!this.named) await this.conductor.step("certificate", BY_COUNTING, () => {});
    return "refuted";
  }
}

export function keeps(board: Board, terms: Terms): boolean {
  return rulesOn(board, terms).every(({ isKept }) => isKept);
}
