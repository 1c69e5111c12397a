import type { CheckedInstance } from "../shared/instance/read.js";
import type { TradeoffPoint } from "../shared/result.js";
import { type Judged, judge } from "./judge.js";
import type { Findings } from "./plan/findings.js";

/** Verifies each point of a trade-off as it comes, and keeps only its figures. */
export class TradeoffTable {
  private readonly checked: CheckedInstance;
  private readonly relativeGap: number;
  private readonly points = new Map<number, TradeoffPoint>();

  constructor(checked: CheckedInstance, relativeGap: number) {
    this.checked = checked;
    this.relativeGap = relativeGap;
  }

  take({ point }: Findings): void {
    if (!point?.placement || this.points.has(point.tolerance)) return;
    const { checked, relativeGap } = this;
    const { tolerance, placement } = point;
    const instance = { ...checked.instance, tolerance };
    this.points.set(tolerance, figuresOf(judge({ ...checked, instance }, placement, point, relativeGap)));
  }

  /** With "min", the instance's `own` allocation is the first point. */
  list({ shownTolerances = [] }: Findings, own: Judged | undefined): TradeoffPoint[] {
    const points = shownTolerances.toSorted((a, b) => a - b).flatMap((tolerance) => this.points.get(tolerance) ?? []);
    if (!own || this.checked.compact.tolerance !== "min") return points;
    const first = figuresOf(own);
    return [first, ...points.filter(({ tolerance }) => tolerance > first.tolerance)];
  }
}

function figuresOf({ tolerance = 0, status, cost, costBound, choices, objectives }: Judged): TradeoffPoint {
  const others = objectives?.filter(({ name }) => name !== "tolerance");
  return { tolerance, status, ...(cost !== undefined && { cost, costBound, choices }), objectives: others };
}
