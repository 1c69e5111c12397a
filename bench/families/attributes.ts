/** Families with attributes and ties: balance on several attributes, level means, and people together or apart. */
import type { Instance, Person } from "../../shared/instance/schema.js";
import { range } from "./draft.js";
import { distinct, normal, type Random, weighted } from "./random.js";

const PUPILS_PER_SIBLINGS = 20;

/** Sets of ids that do not overlap. */
function disjointSets(random: Random, people: Person[], count: number, size: number): Person["id"][][] {
  const ids = random.shuffle(people.map(({ id }) => id));
  return range(Math.floor(count)).map((set) => ids.slice(set * size, (set + 1) * size));
}

/** Teams of five: programmes mixed, grades level, no woman alone, some pairs apart and some together. */
export function teams(random: Random, size: number): Instance {
  const drawProgramme = weighted(random, [4, 3, 2, 1]);
  const people = range(size).map((person) => {
    const programme = drawProgramme();
    const attributes = {
      gender: random.real() < 0.2 + 0.08 * programme ? "F" : "M",
      programme: `p${programme}`,
      grade: Math.round(62 + 2 * programme + 12 * normal(random)),
    };
    return { id: `u${person}`, attributes };
  });
  const pairs = disjointSets(random, people, size / 15, 2);
  return {
    teams: { size: 5 },
    balance: [{ attribute: "programme" }, { attribute: "grade", measure: "mean", tolerance: 1 }],
    limits: [{ who: { gender: "F" }, min: 2, orNone: true }],
    together: pairs.filter((_, pair) => pair % 3 === 0),
    apart: pairs.filter((_, pair) => pair % 3 !== 0),
    people,
  };
}

/** Classes of 28: four attributes even, some threes apart, and everyone with one of three friends, mostly neighbours. */
export function classes(random: Random, given: number): Instance {
  // With fewer, there may not be three friends to draw.
  const size = Math.max(8, given);
  const people = range(size).map((person) => {
    const drawFriend = (): number => {
      const distance = random.int(12) ? random.int(9) - 4 : random.int(size);
      const friend = (person + 2 * distance + 8 * size) % size;
      return friend === person ? (person + 2) % size : friend;
    };
    const friends = distinct(3, drawFriend).map((friend) => `u${friend}`);
    const attributes = {
      gender: person % 2 ? "F" : "M",
      support: random.int(7) ? "no" : "yes",
      language: `l${Math.max(0, random.int(10) - 7)}`,
      reading: Math.round(100 + 15 * normal(random)),
    };
    return { id: `u${person}`, attributes, friends };
  });
  return {
    teams: { size: 28 },
    balance: [
      { attribute: "gender" },
      { attribute: "support" },
      { attribute: "language" },
      { attribute: "reading", measure: "mean", tolerance: 1 },
    ],
    apart: disjointSets(random, people, size / 14, 3),
    people: random.shuffle(people),
  };
}

/** `city` with two more attributes, which go with the group and with each other, and with siblings kept together. */
export function cityAttributes(random: Random, { people, ...rules }: Instance): Instance {
  const pupils = people.map((person) => {
    const income = random.real() < 0.2 + 0.12 * Number(String(person.group).slice(1)) ? "low" : "other";
    const support = random.real() < (income === "low" ? 0.2 : 0.1) ? "yes" : "no";
    return { ...person, attributes: { income, support } };
  });
  const together: Person["id"][][] = [];
  for (let first = 0; first + 1 < pupils.length; first += PUPILS_PER_SIBLINGS) {
    const [elder, { id, attributes }] = [pupils[first], pupils[first + 1]];
    pupils[first + 1] = { ...elder, id, attributes: { ...elder.attributes, support: attributes.support } };
    together.push([elder.id, id]);
  }
  const balance = [
    { attribute: "income", tolerance: 4 },
    { attribute: "support", tolerance: 2 },
  ];
  return { ...rules, balance, together, people: pupils };
}
