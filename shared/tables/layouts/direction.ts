/** Whether numbers that were said to be costs look like ratings, or the other way round. */
import { optionName } from "../options.js";
import { COST, mentions, RATING, words } from "../words/vocabulary.js";

const RANK = words("rank ranks ranking rankings rang");
/** The usual highest marks of a rating scale. */
const SCALE_TOPS = [1, 2, 3, 4, 5, 6, 7, 10];

const share = (rows: number[][], test: (row: number[]) => boolean): number =>
  rows.filter(test).length / Math.max(1, rows.length);

/** Whether nearly every person's numbers run 1, 2, 3 and so on. */
export function areRanks(rows: number[][]): boolean {
  const answered = rows.filter(({ length }) => length > 0);
  const isRanking = (row: number[]): boolean =>
    row.toSorted((a, b) => a - b).every((rank, index) => rank === index + 1);
  return share(answered, ({ length }) => length > 1) > 0.5 && share(answered, isRanking) >= 0.8;
}

/** Ratings come from a short scale, and people give several places the same one. A ranking has one best place, at its start. */
function areRatings(rows: number[][]): boolean {
  const values = [...new Set(rows.flat())].sort((a, b) => a - b);
  const [lowest, highest] = [values[0], values[values.length - 1]];
  if (values.length < 2 || values.length > 11 || lowest < 0) return false;
  const wide = rows.filter(({ length }) => length > 2);
  const atLowest = (row: number[]): number => row.filter((value) => value === lowest).length;
  if (lowest === 0 && share(wide, (row) => atLowest(row) > 1) > 0.5) return true;
  if (lowest > 1 || !SCALE_TOPS.includes(highest)) return false;
  const hasTie = (row: number[]): boolean => new Set(row).size < row.length;
  const isSteps = values.every((value) => Number.isInteger(value * 4));
  return isSteps && share(wide, hasTie) >= 0.25 && share(wide, (row) => atLowest(row) !== 1) >= 0.25;
}

/** Ranks, with a 0 for each place that was left out. */
function hasZerosForBlanks(rows: number[][]): boolean {
  const zeros = (row: number[]): number => row.filter((value) => value === 0).length;
  const isFromZero = rows.every((row) => zeros(row) === 1);
  return !isFromZero && rows.some(zeros) && areRanks(rows.map((row) => row.filter((value) => value !== 0)));
}

/** What the numbers look like, if that is not what they were read as, and the remedy. `caption` is what the table calls them. */
export function looksInstead(rows: number[][], readAs: "costs" | "ratings", caption: string): string | undefined {
  const option = `if so, set ${optionName("matrix")} to`;
  if (readAs === "ratings") {
    if (areRanks(rows) || mentions(caption, RANK)) return `ranks, where 1 is the best; ${option} costs`;
    return mentions(caption, COST) ? `costs, where lower is better; ${option} costs` : undefined;
  }
  if (hasZerosForBlanks(rows))
    return `ratings, or ranks with 0 for a place that was left out; for ratings set ${optionName("matrix")} so, and for ranks empty those cells`;
  if (mentions(caption, COST) || areRanks(rows) || !(areRatings(rows) || mentions(caption, RATING))) return undefined;
  return `ratings, where higher is better and 0 rules a place out; ${option} ratings`;
}
