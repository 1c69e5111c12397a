import { readInstance } from "../../../shared/instance/read.js";
import { describe } from "../../../solver/explain/describe.js";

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
