import { readInstance } from "../../../shared/instance/read.js";
import { describe } from "../../../solver/explain/describe.js";
import { firstEscape } from "../../../solver/explain/escape.js";
import { namesOf } from "../../../solver/explain/names.js";
import { atTolerance } from "../../../solver/problem/merge.js";

export const freely = () => {};

export const explain = (instance, certificate) => describe(certificate, namesOf(readInstance(instance)));

/** People from `[group, count, ...eligible]`. */
export function cohorts(...rows) {
  return rows.map(([group, count, ...eligible], index) => ({ id: `p${index}`, group, count, eligible }));
}

/** The least tolerance that the certificate does not rule out. */
export function toleranceBound(merged, certificate) {
  const first = firstEscape(certificate, (tolerance) => atTolerance(merged, tolerance), 0, merged.headcount);
  return first > merged.headcount ? Infinity : first;
}

export function edited(instance, edits) {
  const copy = structuredClone(instance);
  for (const { path, value } of edits)
    path.slice(0, -1).reduce((parent, key) => parent[key], copy)[path.at(-1)] = value;
  return copy;
}

/** The instance with only the named kinds of rule. */
export function withOnly({ places, limits, worstCost, tolerance, ...rest }, rules) {
  const kept = (fields) =>
    Object.fromEntries(Object.entries(fields).filter(([field, value]) => rules.includes(field) && value !== undefined));
  return {
    ...rest,
    ...kept({ limits, worstCost, tolerance }),
    places: places?.map(({ id, optional, ...own }) => ({ id, optional, ...kept(own) })),
  };
}
