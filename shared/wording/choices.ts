import type { Result } from "../result.js";

const RANKS_SHOWN = 5;

/** The name of an entry of a result's `choices`: "1st choice" for index 0. */
export function choiceName(index: number): string {
  const rank = index + 1;
  const isTeen = Math.floor(rank / 10) % 10 === 1;
  return `${rank}${(!isTeen && ["st", "nd", "rd"][(rank % 10) - 1]) || "th"} choice`;
}

/** A result's `choices` as named rows that hold everyone: the late ranks are added up, and those without costs follow. */
export function choiceRows(
  { choices, structure }: Result,
  ranksShown = RANKS_SHOWN,
): { name: string; people: number }[] {
  if (!choices) return [];
  const total = (counts: number[]): number => counts.reduce((sum, people) => sum + people, 0);
  const shown = choices.length > ranksShown + 1 ? choices.slice(0, ranksShown) : choices;
  const others = [
    { name: "later choices", people: total(choices.slice(shown.length)) },
    { name: "no preference", people: structure.people - total(choices) },
  ];
  return [
    ...shown.map((people, index) => ({ name: choiceName(index), people })),
    ...others.filter(({ people }) => people > 0),
  ];
}
