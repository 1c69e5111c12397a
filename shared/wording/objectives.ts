import type { ObjectiveName, Result } from "../result.js";
import { count } from "./numbers.js";

/** What a result, a report of progress and a point of the trade-off have in common. */
export type Figures = Pick<Result, "objectives" | "tolerance" | "toleranceBound" | "cost" | "costBound">;

/** Where an objective stands. There is no value before an allocation, and no bound on a tolerance that was given. */
export interface Standing {
  name: ObjectiveName;
  label: string;
  value?: number;
  bound?: number;
}

const needs = (bound: string): string => `at least ${bound} is needed`;
const noneBelow = (bound: string): string => `none is below ${bound}`;
const atLeast = (bound: string): string => `at least ${bound} must be`;

export const OF_ATTRIBUTE = "tolerance:";

/** All tolerances are of one kind. */
type Kind = Exclude<ObjectiveName, `${typeof OF_ATTRIBUTE}${string}`>;

const kindOf = (name: ObjectiveName): Kind => (name.startsWith(OF_ATTRIBUTE) ? "tolerance" : (name as Kind));

/** In the order in which they are settled. */
const WORDS: Record<Kind, { label: string; best: string; limit: (bound: string) => string }> = {
  unplaced: { label: "unplaced", best: "fewest", limit: atLeast },
  "largest-size": { label: "largest place", best: "smallest", limit: needs },
  "smallest-size": { label: "smallest place", best: "largest", limit: (bound) => `at most ${bound} is possible` },
  tolerance: { label: "tolerance", best: "smallest", limit: needs },
  friendless: { label: "without a friend", best: "fewest", limit: atLeast },
  "worst-cost": { label: "worst cost", best: "lowest", limit: noneBelow },
  moves: { label: "moved", best: "fewest", limit: atLeast },
  cost: { label: "cost", best: "lowest", limit: noneBelow },
};

/** The tolerance and the cost have fields of their own, which are all that results stored without `objectives` have. */
export function standingsOf({ objectives = [], tolerance, toleranceBound, cost, costBound }: Figures): Standing[] {
  const stated: Omit<Standing, "label">[] = [
    ...objectives,
    { name: "tolerance", value: tolerance, bound: toleranceBound },
    { name: "cost", value: cost, bound: costBound },
  ];
  const ofAttributes = objectives.map(({ name }) => name).filter((name) => name !== kindOf(name));
  const names = (Object.keys(WORDS) as Kind[]).flatMap((kind) =>
    kind === "tolerance" ? [kind, ...ofAttributes] : kind,
  );
  return names.flatMap((name) => {
    const found = stated.find((one) => one.name === name && (one.value ?? one.bound) !== undefined);
    return found ? { ...found, label: labelOf(name) } : [];
  });
}

/** It may hold an attribute's name, which is users' text. */
function labelOf(name: ObjectiveName): string {
  const { label } = WORDS[kindOf(name)];
  return name === kindOf(name) ? label : `${label} of ${name.slice(OF_ATTRIBUTE.length)}`;
}

/** A result's standings. People without groups have no tolerance to speak of. */
export function resultStandings(result: Result): Standing[] {
  return standingsOf(result).filter(({ name }) => name !== "tolerance" || result.structure.groups > 0);
}

export function isProven({ name, value, bound }: Standing): boolean {
  if (value === undefined || bound === undefined) return false;
  return name === "smallest-size" ? bound <= value : bound >= value;
}

/** Not proven, although it has a value. */
export type OpenStanding = Required<Standing>;

/** The objective that a better allocation would improve first. Those before it are proven. */
export function firstOpen(figures: Figures): OpenStanding | undefined {
  return standingsOf(figures).find(
    (standing): standing is OpenStanding =>
      standing.value !== undefined && standing.bound !== undefined && !isProven(standing),
  );
}

/** How an allocation might yet be better, such as "up to 2 more might be placed". */
export function whatIsOpen({ name, label, value, bound }: OpenStanding): string {
  const people = count(value - bound);
  const ways: Partial<Record<Kind, string>> = {
    unplaced: `up to ${people} more might be placed`,
    "smallest-size": `the ${label} might be larger`,
    friendless: `up to ${people} more might have a friend`,
    "worst-cost": "whoever is worst off might do better",
    moves: `up to ${people} fewer might have to move`,
    cost: "another might suit people better",
  };
  return ways[kindOf(name)] ?? `the ${label} might be smaller`;
}

/** As `proofNote`, with no bound. */
export function plainNote(standing: Standing): string {
  if (standing.bound === undefined) return "the largest gap allowed";
  return `the ${WORDS[kindOf(standing.name)].best} ${isProven(standing) ? "possible" : "found"}`;
}

/** What is proven, such as "the fewest possible" or "none is below 498". */
export function proofNote(standing: Standing): string | undefined {
  const { name, value, bound } = standing;
  if (value === undefined || bound === undefined) return undefined;
  const { best, limit } = WORDS[kindOf(name)];
  if (isProven(standing)) return `the ${best} possible`;
  return count(bound) === count(value) ? `the ${best} possible, to the digits shown` : limit(count(bound));
}
