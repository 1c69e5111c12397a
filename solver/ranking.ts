/** Which of two figures is better, in the user's units. */
import type { ObjectiveName } from "../shared/result.js";

/** Lower is better. It is its own inverse. */
export function rankOf(name: ObjectiveName, figure: number): number {
  return name === "smallest-size" ? 0 - figure : figure;
}

type Figures = { name: ObjectiveName; value: number | undefined }[];

/** Negative if the first allocation is better in the order of the objectives. No allocation is worse than any. */
export function compareValues(first: Figures = [], second: Figures = []): number {
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const [a, b] = [first.at(index), second.at(index)].map((own) =>
      own?.value === undefined ? Infinity : rankOf(own.name, own.value),
    );
    if (a !== b) return a < b ? -1 : 1;
  }
  return 0;
}

/** Of bounds that all hold. It never passes a value that is attained. */
export function tightest(name: ObjectiveName, bounds: number[], value: number | undefined): number {
  const rank = Math.max(...bounds.map((bound) => rankOf(name, bound)));
  return rankOf(name, value === undefined ? rank : Math.min(rank, rankOf(name, value)));
}
