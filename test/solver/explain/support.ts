import { readInstance } from "../../../shared/instance/read.js";
import { describe } from "../../../solver/explain/describe.js";
import { firstEscape } from "../../../solver/explain/escape.js";
import { atTolerance } from "../../../solver/problem/merge.js";

export const freely = () => {};

export function explain(instance, certificate) {
  return describe(certificate, {
    places: instance.places.map(({ id }) => String(id)),
    groups: readInstance(instance).groups,
    person: (index) => String(instance.people[index].id),
  });
}

/** People from `[group, count, ...eligible]`. */
export function cohorts(...rows) {
  return rows.map(([group, count, ...eligible], index) => ({ id: `p${index}`, group, count, eligible }));
}

/** The least tolerance that the certificate does not rule out. */
export function toleranceBound(merged, certificate) {
  const first = firstEscape(certificate, (tolerance) => atTolerance(merged, tolerance), 0, merged.headcount);
  return first > merged.headcount ? Infinity : first;
}
