import fc from "fast-check";

export const ALL_RULES = { measures: true, costs: true, counts: true, sizes: true, quotas: true, min: true };

/** Small instances with the given rules switched on; own tolerances, pins and absent `eligible` always are. */
export function smallInstances(rules, { places = 4, people = 7, groups = 3, fewestGroups = 1 } = {}) {
  const sometimes = (on, arbitrary, freq = 2) =>
    on
      ? fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, { arbitrary, weight: 1 })
      : fc.constant(undefined);
  const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  const outline = fc.record({
    placeCount: fc.integer({ min: 1, max: places }),
    groupCount: fc.integer({ min: fewestGroups, max: groups }),
    costScale: rules.costs ? fc.constantFrom(0, 1, 1, 0.25, Math.PI, 1e9) : fc.constant(0),
  });
  return outline.chain(({ placeCount, groupCount, costScale }) => {
    const placeIds = names("v", placeCount);
    const groupIds = names("g", groupCount);
    const quota = fc.tuple(fc.constantFrom(...groupIds), fc.nat(1), fc.nat(2));
    const place = fc.record({
      tolerance: sometimes(true, fc.nat(3), 4),
      minSize: sometimes(rules.sizes, fc.nat(2), 4),
      capacity: sometimes(rules.sizes, fc.integer({ min: 2, max: 6 })),
      quotas: sometimes(
        rules.quotas,
        quota.map(([group, min, more]) => ({ [group]: { min, max: min + more } })),
        4,
      ),
    });
    const person = fc.record({
      group: fc.constantFrom(...groupIds),
      eligible: fc.option(fc.shuffledSubarray(placeIds, { minLength: 1 }), { nil: undefined }),
      costs: fc.array(fc.integer({ min: -3, max: 9 }), { minLength: placeCount, maxLength: placeCount }),
      count: sometimes(rules.counts, fc.integer({ min: 2, max: 3 }), 4),
    });
    const instance = fc.record({
      groups: fc.constant(groupIds),
      measure: rules.measures
        ? fc.constantFrom("max-min", "margin-of-victory", "proportional")
        : fc.constant(undefined),
      tolerance: rules.min ? fc.constantFrom(0, 1, 1, 2, "min") : fc.nat(2),
      places: fc.array(place, { minLength: placeCount, maxLength: placeCount }),
      people: fc.array(person, { maxLength: people, size: "max" }),
    });
    return fc.noBias(instance).map((drawn) =>
      JSON.parse(
        JSON.stringify({
          ...drawn,
          places: drawn.places.map((rules, v) => ({ id: placeIds[v], ...rules })),
          people: drawn.people.map(({ costs, ...rest }, p) => ({
            id: `p${p}`,
            ...rest,
            costs: costScale ? costs.slice(0, rest.eligible?.length).map((cost) => cost * costScale) : undefined,
          })),
        }),
      ),
    );
  });
}
