/** Families with the rules of real allocations: waiting lists, places that may close, pooled limits and late changes. */
import type { Person, PlacedInstance } from "../../shared/instance/schema.js";
import { range } from "./draft.js";
import { distinct, type Random, weighted } from "./random.js";

const placeId = (place: number): string => `v${place}`;

/** `city` with too few seats: leave out the fewest, then the least distance. One pupil in ten has priority. */
export function oversubscribed(random: Random, { places, people, ...rules }: PlacedInstance): PlacedInstance {
  const capacity = Math.floor((0.95 * people.length) / places.length);
  return {
    ...rules,
    allowUnplaced: true,
    places: places.map(({ id }) => ({ id, capacity })),
    people: people.map((person) => (random.int(10) ? person : { ...person, unplacedCost: 1000 })),
  };
}

/**
 * Projects that run with 3 to 6 students or not at all, four to a supervisor who takes 14. Students rank eight, and
 * some projects are far more popular than others.
 */
export function projects(random: Random, size: number): PlacedInstance {
  const supervisors = range(Math.max(2, Math.ceil(size / 12)));
  const places = range(4 * supervisors.length);
  const drawProject = weighted(random, random.shuffle(places.map((place) => 1 / (1 + (place % 100)) ** 0.6)));
  return {
    measure: "proportional",
    tolerance: 2,
    worstCost: "min",
    allowUnplaced: true,
    limits: supervisors.map((supervisor) => ({
      id: `s${supervisor}`,
      places: range(4).map((project) => placeId(4 * supervisor + project)),
      max: 14,
      pooled: true,
    })),
    places: places.map((place) => ({ id: placeId(place), minSize: 3, capacity: 6, optional: true })),
    people: range(size).map((person) => ({
      id: `u${person}`,
      group: random.int(10) < 4 ? "a" : "b",
      eligible: distinct(8, drawProject).map(placeId),
      costs: range(8).map((rank) => rank + 1),
    })),
  };
}

/** A fair allocation, after which 3 % have left, 3 % have joined and one place in 200 has closed. */
export function lateChanges(random: Random, size: number): PlacedInstance {
  const places = range(Math.max(8, Math.ceil(size / 50)));
  const isOpen = (place: number): boolean => place % 200 !== 7;
  const drawPerson = (group: number, home?: number): Omit<Person, "id"> => {
    const eligible = distinct(5, () => random.int(places.length), home === undefined ? [] : [home]).filter(isOpen);
    return {
      group: `g${group}`,
      eligible: eligible.map(placeId),
      costs: eligible.map(() => random.int(100)),
      ...(home !== undefined && { previous: placeId(home) }),
    };
  };
  const before = places.flatMap((home) =>
    range(4).flatMap((group) => range(12 + random.int(2)).map(() => drawPerson(group, home))),
  );
  const stayed = before.filter(() => random.int(100) >= 3);
  const joined = range(Math.round(0.03 * size)).map(() => drawPerson(random.int(4)));
  return {
    tolerance: 1,
    places: places.filter(isOpen).map((place) => ({ id: placeId(place), capacity: 52 })),
    people: random.shuffle([...stayed, ...joined]).map((rest, person) => ({ id: `u${person}`, ...rest })),
  };
}
