/** The name of an entry of a result's `choices`: "1st choice" for index 0. */
export function choiceName(index: number): string {
  const rank = index + 1;
  const isTeen = Math.floor(rank / 10) % 10 === 1;
  return `${rank}${(!isTeen && ["st", "nd", "rd"][(rank % 10) - 1]) || "th"} choice`;
}
