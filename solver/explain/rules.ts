import { scaleDown } from "../measure/measure.js";
import type { Problem } from "../problem/problem.js";
import type { CountedKind, Rule } from "./certificate.js";

/** The rules that this problem could break, the plainest first. */
export function rulesToCheck({
  measure,
  groupCount,
  capacity,
  minSize,
  cellMin,
  cellMax,
  ifOpen,
  limits,
}: Problem): Rule[] {
  const perGroup = (kind: CountedKind): Rule[] => Array.from({ length: groupCount }, (_, group) => ({ kind, group }));
  const hasCapacities = anyBut(capacity, Infinity);
  const balance: CountedKind[] = measure.name === "proportional" ? ["above-share", "below-share"] : ["imbalance"];
  return [
    hasCapacities ? [{ kind: "capacity", group: 0 } as const] : [],
    anyBut(minSize, 0) ? [{ kind: "minimum-size", group: 0 } as const] : [],
    limits.length > 0 || minSize.some((least, place) => least > capacity[place])
      ? [{ kind: "limit-maximum", group: 0 } as const]
      : [],
    limits.some(({ min }) => min > 0) ? [{ kind: "limit-minimum", group: 0 } as const] : [],
    ifOpen ? [{ kind: "open-places", group: 0 } as const] : [],
    anyBut(cellMax, Infinity) ? perGroup("quota-maximum") : [],
    anyBut(cellMin, 0) ? perGroup("quota-minimum") : [],
    balance.flatMap(perGroup),
    hasCapacities ? perGroup("crowding") : [],
  ].flat();
}

function anyBut(bounds: Float64Array, absent: number): boolean {
  for (let i = 0; i < bounds.length; i++) if (bounds[i] !== absent) return true;
  return false;
}

/** The most of one group that a place can take: those who keep it within `tolerance` need seats too. */
export function roomFor(problem: Problem, place: number, group: number, tolerance: number): number {
  const { measure, groupCount } = problem;
  const capacity = problem.capacity[place];
  const plain = Math.min(capacity, problem.cellMax[place * groupCount + group]);
  if (capacity === Infinity || tolerance >= capacity) return plain;
  if (measure.name === "proportional") {
    return Math.min(plain, scaleDown(capacity, measure.weight[group], measure.denominator) + tolerance);
  }
  const rivals = measure.name === "max-min" ? groupCount - 1 : Math.min(1, groupCount - 1);
  if (rivals === 0 && measure.name === "margin-of-victory") return Math.min(plain, tolerance);
  return Math.min(plain, Math.floor((capacity + rivals * tolerance) / (rivals + 1)));
}
