/** What a way changes, beside the given allocation. */
import { rankAfterLast, rankOf } from "../../shared/instance/pins.js";
import type { Person } from "../../shared/instance/schema.js";
import type { ObjectiveName } from "../../shared/result.js";
import type { Effect } from "../../shared/why-not.js";
import { OF_ATTRIBUTE } from "../../shared/wording/objectives.js";
import { rankOf as lowerIsBetter } from "../ranking.js";
import type { AllocationCheck } from "../verify/allocation.js";
import type { Case } from "./question.js";
import type { Way } from "./ways.js";

const LABELS: Partial<Record<string, string>> = {
  unplaced: "people without a place",
  "largest-size": "size of the largest place",
  "smallest-size": "size of the smallest place",
  tolerance: "widest gap in the balance of groups",
  friendless: "people without a friend",
  "worst-cost": "worst rank or cost",
  moves: "people away from their previous place",
  cost: "total cost",
  "first-choices": "first choices",
  "average-rank": "average rank",
};

export interface Effects {
  /** The objectives in their order, and then the choices. */
  all: Effect[];
  /** The first objective that differs, which settles which of the two is better. */
  deciding: Effect | undefined;
  /** The cost changes by just what the ranks do. */
  costIsRanks: boolean;
  /** As many would be left out, but that would cost more. */
  passesOver: boolean;
}

export function effectsOf(asked: Case, present: AllocationCheck, { moved, check }: Way): Effects {
  const objectives = present.objectives.flatMap(({ name, value: before }, index) => {
    const after = check.objectives[index].value;
    const slack = name === "cost" ? present.costSlack + check.costSlack : 0;
    return Math.abs(after - before) > slack ? effect(name, before, after, isWorse(name, before, after)) : [];
  });

  const people = new Map(asked.checked.instance.people.map((person) => [String(person.id), person]));
  const before = { ranked: 0, first: 0, ranks: 0, leftOut: 0 };
  const add = (totals: typeof before, id: string, place: string | undefined, count: number): void => {
    const person = people.get(id) as Person;
    if (place === undefined) totals.leftOut += count * (person.unplacedCost ?? 0);
    const rank = place === undefined ? undefined : trueRank(asked, person, place);
    if (rank === undefined) return;
    totals.ranked += count;
    totals.ranks += count * rank;
    if (rank === 1) totals.first += count;
  };
  for (const { person, place, count = 1 } of asked.given.assignments) add(before, person, place, count);
  const after = { ...before };
  for (const { person, from, to, count = 1 } of [
    { person: asked.person, from: asked.from, to: asked.place },
    ...moved,
  ]) {
    add(after, person, from, -count);
    add(after, person, to, count);
  }

  const [was, is] = toldApart(before.ranks / before.ranked, after.ranks / after.ranked);
  const choices = [
    after.first !== before.first && effect("first-choices", before.first, after.first, after.first < before.first),
    (was < is || was > is) && effect("average-rank", was, is, is > was),
  ].filter((own) => own !== false);
  return {
    all: [...objectives, ...choices],
    deciding: objectives[0],
    costIsRanks: (check.cost ?? 0) - (present.cost ?? 0) === after.ranks - before.ranks,
    passesOver: objectives[0]?.name === "cost" && after.leftOut > before.leftOut,
  };
}

function effect(name: string, before: number, after: number, worse: boolean): Effect {
  return { name, label: labelOf(name), before, after, worse };
}

export function labelOf(name: string): string {
  return LABELS[name] ?? `widest gap in ${name.slice(OF_ATTRIBUTE.length)}`;
}

function isWorse(name: ObjectiveName, before: number, after: number): boolean {
  return lowerIsBetter(name, after) > lowerIsBetter(name, before);
}

/** By the choices that a person had before any pin. A place that was not among them comes after the last. */
function trueRank({ pins, placeIds }: Case, person: Person, place: string): number | undefined {
  const wishes = pins.get(String(person.id)) ?? person;
  return wishes.costs?.length ? (rankOf(wishes, place, placeIds) ?? rankAfterLast(wishes)) : undefined;
}

/** With two decimals, or as many more as it takes to show the difference. */
function toldApart(a: number, b: number): number[] {
  const rounded = (decimals: number): number[] => [a, b].map((value) => Number(value.toFixed(decimals)));
  let decimals = 2;
  while (Math.abs(a - b) > 1e-12 && Math.abs(a - b) < 10 ** -decimals) decimals++;
  return rounded(decimals);
}
