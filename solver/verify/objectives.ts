/** What an allocation attains of the objectives, and whether a result's claims about them agree. */
import type { PlacedInstance } from "../../shared/instance/schema.js";
import { OBJECTIVES, type ObjectiveName, type PlaceBalance } from "../../shared/result.js";
import type { Claims } from "./claims.js";
import type { Roster } from "./roster.js";
import type { Seating } from "./seating.js";
import { isPrinted } from "./total.js";

export interface Attained {
  name: ObjectiveName;
  value: number;
}

/** What the checks of the rules have found. */
interface Figures {
  places: PlaceBalance[];
  /** Of the groups; then of each attribute whose tolerance is "min". */
  largestGap: number;
  tolerances: Attained[];
  friendless: unknown[] | undefined;
}

const people = (rows: { count?: number }[]): number => rows.reduce((sum, { count = 1 }) => sum + count, 0);

/** Those that the instance asks for, in order. */
export function attainedObjectives(
  instance: PlacedInstance,
  roster: Roster,
  seating: Seating,
  { places, largestGap, tolerances, friendless }: Figures,
): Attained[] {
  const { allowUnplaced, teams, evenSizes = teams !== undefined, tolerance = "min", worstCost } = instance;
  const sizes = places.filter(({ closed }) => !closed).map(({ size }) => size);
  const values: Partial<Record<ObjectiveName, number | false>> = {
    unplaced: allowUnplaced && people(seating.unplaced),
    "largest-size": evenSizes && sizes.reduce((a, b) => Math.max(a, b), 0),
    "smallest-size": evenSizes && sizes.reduce((a, b) => Math.min(a, b), sizes[0] ?? 0),
    tolerance: roster.hasGroups && tolerance === "min" && largestGap,
    friendless: friendless?.length,
    "worst-cost": worstCost === "min" && (Number.isFinite(seating.worstCost) ? seating.worstCost : 0),
    moves: roster.hasPrevious && people(seating.moved),
    cost: roster.hasCosts && seating.total.value,
  };
  return OBJECTIVES.flatMap((name) => {
    const value = values[name];
    return [...(typeof value === "number" ? [{ name, value }] : []), ...(name === "tolerance" ? tolerances : [])];
  });
}

/** Of all objectives but the cost, which need only be near its bound. */
export function objectiveFaults({ status, objectives = [] }: Claims, attained: Attained[]): string[] {
  return objectives.flatMap(({ name, value, bound }) => {
    const found = attained.find((objective) => objective.name === name)?.value;
    if (found === undefined) return `the result lists the objective ${name}, which the instance does not ask for`;
    if (name === "cost") return [];
    const isFound = (given: number): boolean =>
      name.startsWith("tolerance:") ? isPrinted(given, found) : given === found;
    if (value !== undefined && !isFound(value)) return `the result gives ${name} as ${value}, but it is ${found}`;
    if (bound === undefined || isFound(bound)) return [];
    if (name === "smallest-size" ? bound < found : bound > found)
      return `the result gives ${name} a bound of ${bound}, but itself attains ${found}`;
    return status === "optimal"
      ? `the result says optimal, but has ${found} for ${name} and has proven only ${bound}`
      : [];
  });
}
