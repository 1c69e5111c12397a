/** From ranks and ratings to costs. */
import { LIMITS } from "../../limits.js";
import { optionName } from "../options.js";
import { refusal } from "../sheet.js";
import type { Scale, Wishes } from "./layout.js";

const FINEST_STEPS = 1000;

/** Turns the numbers of those who answered into costs. With `allPlaces`, those that a person left out come last, at the cost that is returned. */
export function settleCosts(
  people: Wishes[],
  scale: Exclude<Scale, "list">,
  allPlaces: string[] | undefined,
): number | undefined {
  const ruledOut = allPlaces && scale === "ratings" ? people.map(dropZeros) : [];
  if (scale === "ratings") ratingsToCosts(people);
  return allPlaces && addUnranked(people, allPlaces, ruledOut);
}

function dropZeros(person: Wishes): string[] {
  const { eligible = [], costs = [] } = person;
  person.eligible = eligible.filter((_, at) => costs[at] !== 0);
  person.costs = costs.filter((rating) => rating !== 0);
  return eligible.filter((_, at) => costs[at] === 0);
}

/**
 * A rating costs its distance from the best rating in the matrix, counted in steps of the scale: with ratings of
 * 1 and 0.5 the costs are 0 and 1. The scaling changes no optimum, and whole costs are quicker to prove optimal.
 */
function ratingsToCosts(people: Wishes[]): void {
  const ratings = new Set<number>();
  for (const { costs = [] } of people) for (const rating of costs) ratings.add(rating);
  const scale = [...ratings];
  const best = scale.reduce((a, b) => Math.max(a, b), 0);
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
  let steps = 1;
  while (steps <= FINEST_STEPS && !scale.every((rating) => isWhole((best - rating) * steps))) steps++;
  for (const person of people) {
    person.costs = person.costs?.map((rating) =>
      steps <= FINEST_STEPS ? Math.round((best - rating) * steps) : best - rating,
    );
  }
}

/** The cost is one more than the last rank that anyone gave, so that a short list is no cheaper to pass over than a long one. */
function addUnranked(people: Wishes[], allPlaces: string[], ruledOut: string[][]): number {
  if (people.length * allPlaces.length > LIMITS.pairs) {
    const message = `allows every place to everyone, but at most ${LIMITS.pairs} eligible pairs are allowed`;
    throw refusal(optionName("unranked"), message, "limit_exceeded");
  }
  let last = -Infinity;
  for (const { costs = [] } of people) for (const cost of costs) last = Math.max(last, cost);
  const unranked = Number.isFinite(last) ? last + 1 : 0;
  for (const [index, { eligible = [], costs = [] }] of people.entries()) {
    const named = new Set([...eligible, ...(ruledOut[index] ?? [])]);
    for (const place of allPlaces) {
      if (named.has(place)) continue;
      eligible.push(place);
      costs.push(unranked);
    }
  }
  return unranked;
}
