import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Minimums } from "../measure/bounds.js";
import { gather } from "./gather.js";
import type { PooledLimit } from "./limits.js";
import type { Problem } from "./problem.js";

export type PlaceRules = Pick<
  Problem,
  "placeCount" | "tolerance" | "minSize" | "capacity" | "cellMin" | "cellMax" | "ifOpen"
>;

/** In `rulesOf`, a place that has no rules. */
export const FREE = -1;

/** The rules of some places, numbered as listed. `headcount` is a tolerance that binds nothing. */
export function rulesOf(rules: PlaceRules & { groupCount: number }, places: Int32Array, headcount = 0): PlaceRules {
  const { groupCount, ifOpen } = rules;
  const pick = (values: Float64Array, width: number, free: number): Float64Array => {
    const picked = gather(values, places, width);
    for (let at = places.indexOf(FREE); at >= 0; at = places.indexOf(FREE, at + 1))
      picked.fill(free, at * width, (at + 1) * width);
    return picked;
  };
  const minimums = ({ minSize, cellMin }: Minimums): Minimums => ({
    minSize: pick(minSize, 1, 0),
    cellMin: pick(cellMin, groupCount, 0),
  });
  return {
    placeCount: places.length,
    tolerance: pick(rules.tolerance, 1, headcount),
    ...minimums(rules),
    capacity: pick(rules.capacity, 1, Infinity),
    cellMax: pick(rules.cellMax, groupCount, Infinity),
    ifOpen: ifOpen && unlessIdle(minimums(ifOpen)),
  };
}

/** The same places, and `count` more that have no rules. */
export function withFreePlaces(
  rules: PlaceRules & { groupCount: number },
  count: number,
  headcount: number,
): PlaceRules {
  const places = new Int32Array(rules.placeCount + count).map((_, place) => (place < rules.placeCount ? place : FREE));
  return rulesOf(rules, places, headcount);
}

/** A place that has anybody has at least one. */
export function unlessIdle(ifOpen: Minimums): Minimums | undefined {
  return ifOpen.minSize.some((least) => least > 1) || ifOpen.cellMin.some((least) => least > 0) ? ifOpen : undefined;
}

/** The rules of an instance's places. A limit on single places becomes part of their own bounds. */
export function placeRulesOf(compact: CompactInstance, headcount: number): PlaceRules & Pick<Problem, "limits"> {
  const { placeCount, groupCount, optional } = compact;
  const tolerance = compact.placeTolerance.map((own) => (own < 0 ? headcount : Math.min(own, headcount)));
  const given = {
    minSize: compact.minSize,
    capacity: compact.capacity,
    cellMin: compact.quotaMin,
    cellMax: compact.quotaMax,
  };
  if (compact.limits.length === 0 && !optional.includes(1))
    return { placeCount, tolerance, ...given, ifOpen: undefined, limits: [] };

  const capacity = given.capacity.slice();
  const minSize = given.minSize.map((least, place) => (optional[place] ? 0 : least));
  const cellMin = given.cellMin.map((least, cell) => (optional[Math.floor(cell / groupCount)] ? 0 : least));
  const ifOpen = {
    minSize: given.minSize.map((least, place) => least - minSize[place]),
    cellMin: given.cellMin.map((least, cell) => least - cellMin[cell]),
  };
  const pooled: PooledLimit[] = [];
  for (const [source, { places, min, max, orNone, pooled: isPooled }] of compact.limits.entries()) {
    if (isPooled && places.length > 1) {
      pooled.push({ source, places, min, max, orNone: orNone && min > 1, ...(orNone && min <= 1 && { min: 0 }) });
      continue;
    }
    for (const place of places) {
      const least = orNone || (optional[place] && !isPooled) ? ifOpen.minSize : minSize;
      least[place] = Math.max(least[place], min);
      capacity[place] = Math.min(capacity[place], max);
    }
  }
  const total = (values: Float64Array, places: Int32Array): number =>
    places.reduce((sum, place) => sum + values[place], 0);
  const limits = pooled
    .filter(
      ({ places, min, max }) => min > total(minSize, places) || max < Math.min(headcount, total(capacity, places)),
    )
    .map((limit) => ({ ...limit, max: Math.min(limit.max, Math.max(headcount, limit.min)) }));
  return {
    placeCount,
    tolerance,
    minSize,
    capacity,
    cellMin,
    cellMax: given.cellMax,
    ifOpen: unlessIdle(ifOpen),
    limits,
  };
}
