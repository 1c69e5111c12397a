import type { CheckedInstance } from "../shared/instance/read.js";
import { LIMITS } from "../shared/limits.js";
import type { TradeoffPoint } from "../shared/result.js";
import { compareLists } from "./arithmetic.js";
import { type Judged, judge } from "./judge.js";
import type { Findings } from "./plan/findings.js";
import { compareValues } from "./ranking.js";

/** Verifies each point of a trade-off as it comes, and keeps only its figures. */
export class TradeoffTable {
  private readonly checked: CheckedInstance;
  private readonly relativeGap: number;
  private readonly points = new Map<number, TradeoffPoint>();
  private readonly saved: TradeoffPoint[];

  /** `saved` is the list of an earlier solve, which this one goes on from. */
  constructor(checked: CheckedInstance, relativeGap: number, saved: TradeoffPoint[] = []) {
    this.checked = checked;
    this.relativeGap = relativeGap;
    this.saved = saved;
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
    if (!own || this.checked.compact.tolerance !== "min") return joinLists(this.saved, points);
    const first = figuresOf(own);
    const after = (list: TradeoffPoint[]): TradeoffPoint[] => [
      first,
      ...list.filter(({ tolerance }) => tolerance > first.tolerance),
    ];
    return joinLists(after(this.saved.slice(1)), after(points));
  }
}

/**
 * The better point at each tolerance. A sweep moves its last point down as it goes, so the list ends where the first of the
 * two does. Where there are too many, new points give way.
 */
function joinLists(saved: TradeoffPoint[], found: TradeoffPoint[]): TradeoffPoint[] {
  if (saved.length === 0) return found;
  const points = new Map(saved.map((point) => [point.tolerance, point]));
  for (const point of found) points.set(point.tolerance, betterOf(points.get(point.tolerance) ?? point, point));
  const lastOf = (list: TradeoffPoint[]): number => (list.length > 1 ? list[list.length - 1].tolerance : Infinity);
  const last = Math.min(lastOf(saved), lastOf(found));
  const first = Math.min(...points.keys());
  const wanted = new Set([first, last, ...points.keys()].filter((own) => points.has(own) && own <= last));
  return [...wanted]
    .slice(0, LIMITS.tradeoffPoints)
    .sort((a, b) => a - b)
    .flatMap((tolerance) => points.get(tolerance) ?? []);
}

function betterOf(saved: TradeoffPoint, found: TradeoffPoint): TradeoffPoint {
  const proofOf = ({ status, costBound = 0 }: TradeoffPoint): number[] => [+(status === "optimal"), costBound];
  const order = compareValues(found.objectives, saved.objectives) || compareLists(proofOf(saved), proofOf(found));
  return order <= 0 ? found : saved;
}

function figuresOf({ tolerance = 0, status, cost, costBound, choices, objectives }: Judged): TradeoffPoint {
  const others = objectives?.filter(({ name }) => name !== "tolerance");
  return { tolerance, status, ...(cost !== undefined && { cost, costBound, choices }), objectives: others };
}
