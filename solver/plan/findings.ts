import type { Progress, Step } from "../../shared/result.js";
import type { Certificate } from "../explain/certificate.js";
import type { PricedRows } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";

/** All that a solve knows so far, in numbers. It is sent piece by piece, so the result can be built whenever it stops. */
export interface Findings {
  steps?: Step[];
  phase?: Progress["phase"];
  algorithm?: Progress["algorithm"];

  /** Sent with the first matching. */
  rows?: PricedRows;
  matching?: Matching;
  /** Of `matching`. */
  tolerance?: number;
  toleranceBound?: number;
  /** In the user's units, as is `costBound`. */
  cost?: number;
  costBound?: number;

  certificate?: Certificate;
  smallestTolerance?: number;
  workingTolerance?: number;
}
