import type { Result } from "../result.js";
import { headcount } from "./numbers.js";

const RANKS_SHOWN = 5;
export const NO_PLACE = "no place";

/** The name of an entry of a result's `choices`: "1st choice" for index 0. */
export function choiceName(index: number): string {
  const rank = index + 1;
  const isTeen = Math.floor(rank / 10) % 10 === 1;
  return `${rank}${(!isTeen && ["st", "nd", "rd"][(rank % 10) - 1]) || "th"} choice`;
}

export function total(counts: number[]): number {
  return counts.reduce((sum, people) => sum + people, 0);
}

/** Everyone's rank, added up. */
export function rankSum(choices: number[]): number {
  return total(choices.map((people, index) => people * (index + 1)));
}

/** Whether the cost says no more than the choices do, as where rank n costs n. */
export function costsAreRanks({ cost, choices }: Pick<Result, "cost" | "choices">): boolean {
  return choices !== undefined && cost === rankSum(choices);
}

/**
 * A result's `choices` as named rows that hold everyone: the late ranks are added up, and those without costs and the
 * unplaced follow.
 */
export function choiceRows(
  { choices, unplaced, structure }: Result,
  ranksShown = RANKS_SHOWN,
): { name: string; people: number }[] {
  if (!choices?.length) return [];
  const left = headcount(unplaced);
  const shown = choices.length > ranksShown + 1 ? choices.slice(0, ranksShown) : choices;
  const others = [
    { name: "later choices", people: total(choices.slice(shown.length)) },
    { name: "no preference", people: structure.people - total(choices) - left },
    { name: NO_PLACE, people: left },
  ];
  return [
    ...shown.map((people, index) => ({ name: choiceName(index), people })),
    ...others.filter(({ people }) => people > 0),
  ];
}
