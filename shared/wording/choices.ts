/** The name of an entry of a result's `choices`: "1st choice" for index 0. */
export function choiceName(index: number): string {
  const rank = index + 1;
  const isTeen = Math.floor(rank / 10) % 10 === 1;
  return `${rank}${(!isTeen && ["st", "nd", "rd"][(rank % 10) - 1]) || "th"} choice`;
}

const RANKS_SHOWN = 5;

/** A result's `choices` as a few named rows, with the late ranks added up. */
export function choiceRows(choices: number[]): { name: string; people: number }[] {
  const shown = choices.length > RANKS_SHOWN + 1 ? choices.slice(0, RANKS_SHOWN) : choices;
  const rows = shown.map((people, index) => ({ name: choiceName(index), people }));
  const later = choices.slice(shown.length).reduce((sum, people) => sum + people, 0);
  return later > 0 ? [...rows, { name: "later choices", people: later }] : rows;
}
