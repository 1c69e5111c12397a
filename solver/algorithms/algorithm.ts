import type { AlgorithmName } from "../../shared/options.js";
import type { Problem } from "../problem/problem.js";
import type { Run } from "./run.js";

/** One way to solve a problem. `solver/applicable.ts` says which instances each may be asked for by name. */
export interface Algorithm {
  name: AlgorithmName;
  /**
   * For an algorithm that needs a certain structure: nothing where `problem` lacks it, or would need more than `limit`.
   * Finding that out must itself cost far less than `limit`.
   */
  estimate?(problem: Problem, limit: number): Estimate | undefined;
  /** Reports all that it finds to `run`. An exact algorithm returns with the run settled, unless `spend` throws. */
  solve(problem: Problem, run: Run): void | Promise<void>;
}

export interface Estimate {
  /** In the units of `Run.spend`. */
  work: number;
  /** Why this algorithm fits, in plain words for `steps`. */
  reason: string;
}
