/** An instance with some of its rules loosened, to see which are at fault and what would help. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Explanation } from "../../shared/result.js";

export type RuleName = NonNullable<Explanation["rules"]>[number];

const all = (bounds: Float64Array, value: number): Float64Array => bounds.map(() => value);

/** For each kind of rule: the fields that switch it off. */
const SWITCHED_OFF: Record<RuleName, (compact: CompactInstance) => Partial<CompactInstance>> = {
  apart: () => ({ apart: [] }),
  together: () => ({ together: [] }),
  balance: () => ({ balance: [] }),
  worstCost: () => ({ worstCost: Infinity }),
  limits: () => ({ limits: [] }),
  quotas: ({ quotaMin, quotaMax }) => ({ quotaMin: all(quotaMin, 0), quotaMax: all(quotaMax, Infinity) }),
  minSize: ({ minSize }) => ({ minSize: all(minSize, 0) }),
  capacity: ({ capacity }) => ({ capacity: all(capacity, Infinity) }),
  tolerance: ({ placeTolerance }) => ({ tolerance: "min", placeTolerance: all(placeTolerance, -1) }),
};

export function without(compact: CompactInstance, rule: RuleName): CompactInstance {
  return { ...compact, ...SWITCHED_OFF[rule](compact) };
}

/** The kinds of rule that the instance has. */
export function rulesIn({
  hasGroups,
  tolerance,
  placeTolerance,
  capacity,
  minSize,
  quotaMin,
  quotaMax,
  limits,
  worstCost,
  balance,
  together,
  apart,
}: CompactInstance): RuleName[] {
  const has: Record<RuleName, boolean> = {
    tolerance: hasGroups && (tolerance !== "min" || placeTolerance.some((own) => own >= 0)),
    capacity: capacity.some(Number.isFinite),
    minSize: minSize.some((least) => least > 0),
    quotas: quotaMin.some((least) => least > 0) || quotaMax.some(Number.isFinite),
    limits: limits.length > 0,
    worstCost: Number.isFinite(worstCost),
    balance: balance.length > 0,
    together: together.length > 0,
    apart: apart.length > 0,
  };
  return (Object.keys(has) as RuleName[]).filter((rule) => has[rule]);
}
