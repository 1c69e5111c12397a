/** What each step of the groups' tolerance costs: a solve at each of a few tolerances, each from the one below it. */
import { LIMITS } from "../../shared/limits.js";
import { allowedGap } from "../costs/gap.js";
import type { Score } from "./agenda.js";

export interface Sweep<T, A> {
  /** The scores after at most one part in `parts` of the time that is left. */
  solveAt(tolerance: number, start: A, parts: number): Promise<Score<T, A>[]>;
  gapOf(allocation: A): number;
  /** The points to show from now on, but for the first. */
  show(points: Map<number, Score<T, A>[]>): void;
  /** A tolerance that binds nothing. */
  loosest: number;
  relativeGap: number;
  /** The tolerances whose points an earlier solve has proven. */
  proven: number[];
}

const bestOf = <T, A>(scores: Score<T, A>[]): A => scores.at(-1)?.best as A;

/** `tightest` has the smallest tolerance. The last point is the first that does as well as no balance at all. */
export async function traceTradeoff<T, A>(
  tightest: Score<T, A>[],
  { solveAt, gapOf, show, loosest, relativeGap, proven }: Sweep<T, A>,
): Promise<void> {
  const first = gapOf(bestOf(tightest));
  const unbalanced = await solveAt(loosest, bestOf(tightest), LIMITS.tradeoffPoints / 2);
  const isFree = (scores: Score<T, A>[]): boolean => isAsGood(scores, unbalanced, relativeGap);
  if (isFree(tightest)) return;

  let last = gapOf(bestOf(unbalanced));
  const solved = new Map([
    [first, tightest],
    [last, unbalanced],
  ]);
  const solve = async (tolerance: number, solvesLeft: number): Promise<Score<T, A>[]> => {
    const below = Math.max(...[...solved.keys()].filter((other) => other <= tolerance));
    const known = solved.get(below) as Score<T, A>[];
    const scores = below === tolerance ? known : await solveAt(tolerance, bestOf(known), solvesLeft);
    solved.set(tolerance, scores);
    return scores;
  };
  const shown = new Map([[last, unbalanced]]);
  if (last > first) show(shown);

  for (let costly = first; last - costly > 1; ) {
    const middle = Math.floor((costly + last) / 2);
    const solvesLeft = Math.log2(last - costly) + Math.min(last - first, LIMITS.tradeoffPoints);
    if (!isFree(await solve(middle, solvesLeft))) costly = middle;
    else {
      shown.clear();
      last = middle;
      show(shown.set(last, solved.get(last) as Score<T, A>[]));
    }
  }
  const between = spreadBetween(first, last, LIMITS.tradeoffPoints - 2).filter((own) => !proven.includes(own));
  for (const [index, tolerance] of between.entries())
    show(shown.set(tolerance, await solve(tolerance, between.length - index + 1)));
}

/** In every objective that both have, in order. */
function isAsGood<T, A>(scores: Score<T, A>[], others: Score<T, A>[], relativeGap: number): boolean {
  for (const { objective, value: other = 0, bound } of others) {
    const value = scores.find((score) => score.objective.name === objective.name)?.value ?? other;
    if (value !== other)
      return value - other <= (objective.name === "cost" ? allowedGap(other, bound, relativeGap) : 0);
  }
  return true;
}

/** Up to `count` whole numbers between the two. They lie closer at the low end, where each step costs most. */
function spreadBetween(first: number, last: number, count: number): number[] {
  const spread: number[] = [];
  for (let step = 1, previous = first; step <= count && previous + 1 < last; step++) {
    const wanted = first + Math.round((last - first) * (step / (count + 1)) ** 2);
    previous = Math.max(previous + 1, Math.min(wanted, last - 1 - (count - step)));
    spread.push(previous);
  }
  return spread;
}
