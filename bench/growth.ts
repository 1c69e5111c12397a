/** How the product's time and memory grow from each instance to the one of its family and seed that is ten times it. */
import { isFinished } from "./answers.js";
import type { Contest } from "./contest.js";
import { formatBytes, formatCount, formatSeconds, formatTimes } from "./format.js";

export const GROWTH = 10;

const HEAD = ["| Instance | People | Time | Memory |", "| --- | --- | --- | --- |"];

export function growthTable(contests: Contest[]): string {
  const rows = contests.flatMap((small) =>
    contests.filter((large) => isGrown(small, large)).map((large) => growthRow(small, large)),
  );
  return [...HEAD, ...rows].join("\n");
}

function isGrown(small: Contest, large: Contest): boolean {
  return small.name === large.name && small.origin?.size === Math.round((large.origin?.size ?? NaN) / GROWTH);
}

function growthRow(small: Contest, large: Contest): string {
  const change = (of: (contest: Contest) => number | undefined, format: (value: number) => string): string => {
    const [from, to] = [of(small), of(large)];
    return from && to ? `${format(from)} to ${format(to)}: ${formatTimes(to / from)}` : "–";
  };
  const finished = [small, large].every(({ product }) => isFinished(product.answer));
  const cells = [
    small.name,
    change(({ people }) => people, formatCount),
    finished ? change(({ product }) => product.seconds, formatSeconds) : "not finished",
    change(({ product }) => product.peakBytes, formatBytes),
  ];
  return `| ${cells.join(" | ")} |`;
}
