import type { Progress, Step } from "../../shared/result.js";
import type { Certificate } from "../explain/certificate.js";
import type { Placement } from "../problem/placement.js";

/** All that a solve knows so far, in numbers. It is sent piece by piece, so the result can be built whenever it stops. */
export interface Findings {
  steps?: Step[];
  phase?: Progress["phase"];
  algorithm?: Progress["algorithm"];

  placement?: Placement;
  /** Of `placement`. */
  tolerance?: number;
  toleranceBound?: number;
  cost?: number;
  /** How far `cost` is above its bound, and whether that is near enough. */
  costGap?: number;
  costProven?: boolean;

  certificate?: Certificate;
  smallestTolerance?: number;
  workingTolerance?: number;
}
