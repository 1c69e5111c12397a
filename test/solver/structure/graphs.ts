import fc from "fast-check";

/** People as lists of places, some of them with a count. */
export function instanceOf(placeCount, people) {
  return {
    tolerance: 0,
    groups: ["a", "b"],
    places: Array.from({ length: placeCount }, (_, v) => ({ id: v })),
    people: people.map(({ places, count = 1, group = "a" }, id) => ({ id, group, count, eligible: places })),
  };
}

export function randomGraphs({ places, people, degree, count }) {
  return fc.noBias(
    fc.integer({ min: 1, max: places }).chain((placeCount) => {
      const person = fc.record({
        places: fc.shuffledSubarray([...Array(placeCount).keys()], { maxLength: Math.min(degree, placeCount) }),
        count: fc.constantFrom(1, 1, 1, count),
        group: fc.constantFrom("a", "b"),
      });
      return fc.array(person, { maxLength: people, size: "max" }).map((drawn) => instanceOf(placeCount, drawn));
    }),
  );
}
