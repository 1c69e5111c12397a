import { createRandom } from "../../../solver/random.js";

/**
 * Instances too large for exhaustive search, near the edge of feasibility: a fair seating is planted along a line of
 * places that is broken into stretches, and then a few people change group.
 */
export function midSizedInstance(seed, rules, { groups = 3, places = 9 } = {}) {
  const random = createRandom(seed);
  const int = (bound) => Math.floor(random() * bound);
  const groupIds = Array.from({ length: groups }, (_, g) => `g${g}`);
  const tolerance = int(2);
  const stretch = 4 + int(places);
  const people = [];
  const placeRules = Array.from({ length: places }, (_, home) => {
    const floor = int(3);
    const before = people.length;
    for (const group of groupIds) {
      for (let n = floor + int(tolerance + 1); n > 0; n--) {
        const near = [home - 1, home + 1].filter((v) => Math.floor(v / stretch) === Math.floor(home / stretch));
        const eligible = [home, ...near.filter((v) => v < places && int(2))].map((v) => `v${v}`);
        people.push({
          id: `p${people.length}`,
          group,
          eligible,
          ...(rules.costs && { costs: eligible.map(() => int(20)) }),
        });
      }
    }
    return {
      id: `v${home}`,
      ...(int(6) === 0 && { tolerance: int(3) }),
      ...(rules.sizes && int(2) && { capacity: people.length - before + 1 + int(2), minSize: int(2) }),
      ...(rules.quotas && int(4) === 0 && { quotas: { g0: { min: Math.min(floor, 1), max: floor + 1 } } }),
    };
  });
  for (let n = int(3); n > 0 && people.length > 0; n--) people[int(people.length)].group = groupIds[int(groups)];
  const measure = rules.measures ? ["max-min", "margin-of-victory", "proportional"][int(3)] : "max-min";
  return {
    groups: groupIds,
    measure,
    tolerance: rules.min && int(3) === 0 ? "min" : tolerance,
    places: placeRules,
    people,
  };
}
