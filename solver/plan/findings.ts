import type { ObjectiveName, Progress, Step } from "../../shared/result.js";
import type { Certificate } from "../explain/certificate.js";
import type { Placement } from "../lottery/deal.js";

/** All that a solve knows so far, in numbers. It is sent piece by piece, so the result can be built whenever it stops. */
export interface Findings {
  steps?: Step[];
  phase?: Progress["phase"];
  algorithm?: Progress["algorithm"];

  /** Nothing is left to do but send the last findings. */
  isOver?: boolean;

  placement?: Placement;
  /** In order, and in the user's units. Values are of `placement`. */
  objectives?: { name: ObjectiveName; value: number | undefined; bound: number }[];
  /** The relative gap within which the cost counts as proven. */
  gapToClose?: number;

  certificate?: Certificate;
  smallestTolerance?: number;
  workingTolerance?: number;
}

export function objectiveIn({ objectives }: Findings, name: ObjectiveName): { value?: number; bound?: number } {
  return objectives?.find((objective) => objective.name === name) ?? {};
}
