/** Families that are feasible by construction: a fair allocation is planted, and then people get more choices. */
import { type Draft, plainPlaces, range } from "./draft.js";
import type { Random } from "./random.js";

interface Resident {
  group: number;
  home: number;
  eligible: number[];
}
type Planted = Omit<Draft, "people"> & { people: Resident[] };

function plant(
  random: Random,
  placeCount: number,
  groupCount: number,
  tolerance: number,
  drawFloor: () => number,
): Planted {
  const people: Resident[] = [];
  for (let home = 0; home < placeCount; home++) {
    const floor = drawFloor();
    for (let group = 0; group < groupCount; group++) {
      for (let n = floor + random.int(tolerance + 1); n > 0; n--) people.push({ group, home, eligible: [home] });
    }
  }
  return { groupCount, tolerance, places: plainPlaces(placeCount), people };
}

function widen(random: Random, { eligible }: Resident, choices: number, placeCount: number): void {
  while (eligible.length < choices) {
    const place = random.int(placeCount);
    if (!eligible.includes(place)) eligible.push(place);
  }
}

function widenAll(random: Random, draft: Planted, drawChoices: () => number): Planted {
  for (const person of draft.people) widen(random, person, drawChoices(), draft.places.length);
  return draft;
}

const tinyPlaces = (random: Random, size: number): Planted =>
  plant(random, Math.max(4, Math.ceil(size / 3)), 3, 0, () => random.int(3));

/** A tree plus ten edges: a small feedback edge number. */
export function nearTree(random: Random, size: number): Draft {
  const placeCount = Math.ceil(size / 6);
  const draft = plant(random, placeCount, 3, 1, () => 1 + random.int(2));
  const { people } = draft;
  const residents = range(placeCount).map((): Resident[] => []);
  for (const person of people) residents[person.home].push(person);
  for (let place = 1; place < placeCount; place++) {
    const parent = Math.max(0, place - 1 - random.int(20));
    const [from, to] = random.int(2) ? [place, parent] : [parent, place];
    residents[from][random.int(residents[from].length)].eligible.push(to);
  }
  for (let extra = 0; extra < 10; extra++) {
    const person = people[random.int(people.length)];
    widen(random, person, Math.min(placeCount, person.eligible.length + 1), placeCount);
  }
  return draft;
}

/** Small places along a line, each person reaching three neighbours: small treewidth and degrees. */
export function corridor(random: Random, size: number): Draft {
  const draft = tinyPlaces(random, size);
  for (const person of draft.people) {
    const first = Math.min(draft.places.length - 3, Math.max(0, person.home - random.int(3)));
    person.eligible = [first, first + 1, first + 2];
  }
  return draft;
}

/** Ten places, five groups. */
export function fewPlaces(random: Random, size: number): Draft {
  const draft = plant(random, 10, 5, 1, () => Math.ceil((size / 50) * (0.5 + random.real())));
  return widenAll(random, draft, () => 1 + random.int(4));
}

/** Twelve sites of eight interchangeable places: small neighbourhood diversity. */
export function twins(random: Random, size: number): Draft {
  const sites = plant(random, 12, 4, 8, () => Math.ceil((size / 48) * (0.5 + random.real())));
  for (const person of widenAll(random, sites, () => 1 + random.int(2)).people) {
    person.eligible = person.eligible.flatMap((site) => range(8).map((room) => site * 8 + room));
  }
  return { ...sites, tolerance: 1, places: plainPlaces(96) };
}

/** Random eligibility, five groups, places of about fifty: no structure to use. */
export function sparse(random: Random, size: number): Draft {
  const draft = plant(random, Math.max(4, Math.ceil(size / 50)), 5, 1, () => 5 + random.int(10));
  return widenAll(random, draft, () => 1 + random.int(3));
}

/** Tolerance 0, three groups, three choices, tiny places: the NP-hard core. */
export function tight(random: Random, size: number): Draft {
  return widenAll(random, tinyPlaces(random, size), () => 3);
}
