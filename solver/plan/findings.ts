import type { ObjectiveName, Progress, Step } from "../../shared/result.js";
import type { Certificate } from "../explain/certificate.js";
import type { Loosening } from "../explain/knobs.js";
import type { Placement } from "../lottery/deal.js";

/** The best allocation so far, and what is proven. */
export interface Announcement {
  placement?: Placement;
  /** In order, and in the user's units. Values are of `placement`. */
  objectives?: { name: ObjectiveName; value: number | undefined; bound: number }[];
  /** The relative gap within which the cost counts as proven. */
  gapToClose?: number;
}

export interface Point extends Announcement {
  tolerance: number;
}

/** All that a solve knows so far, in numbers. It is sent piece by piece, so the result can be built whenever it stops. */
export interface Findings extends Announcement {
  steps?: Step[];
  phase?: Progress["phase"];
  algorithm?: Progress["algorithm"];

  /** Nothing is left to do but send the last findings. */
  isOver?: boolean;
  /** In seconds from now, unless the allocation improves. */
  stallsIn?: number;

  /** The latest point of the trade-off, and the tolerances of all that are to be shown. */
  point?: Point;
  shownTolerances?: number[];

  certificate?: Certificate;
  remedies?: Loosening[];
  smallestTolerance?: number;
  workingTolerance?: number;
}

export function objectiveIn({ objectives }: Announcement, name: ObjectiveName): { value?: number; bound?: number } {
  return objectives?.find((objective) => objective.name === name) ?? {};
}
