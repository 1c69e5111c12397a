import type { Progress } from "../result.js";
import { count } from "./numbers.js";
import { isProven, type Standing, standingsOf } from "./objectives.js";

/**
 * Such as "solving with search · unplaced 4 · tolerance 3 (bound 2) · cost 512 (bound 498)".
 * To fit in `width`, it leaves out objectives that are settled, from the first on. `show` makes each label safe.
 */
export function describeProgress(
  progress: Progress,
  width = Infinity,
  show: (label: string) => string = String,
): string {
  const { phase, algorithm } = progress;
  const doing = algorithm && phase === "solving" ? `solving with ${algorithm}` : phase;
  const standings = standingsOf(progress).map((standing) => ({ ...standing, label: show(standing.label) }));
  for (;;) {
    const line = [doing, ...standings.flatMap(describeStanding)].join(" · ");
    const settled = standings.slice(0, -1).findIndex(isProven);
    if (line.length <= width || settled < 0) return line.slice(0, width);
    standings.splice(settled, 1);
  }
}

function describeStanding(standing: Standing): string[] {
  const { name, label, value, bound } = standing;
  if (value === undefined) return bound ? [`${label} at least ${count(bound)}`] : [];
  const showsBound = bound !== undefined && (name === "tolerance" || name === "cost" || !isProven(standing));
  return [`${label} ${count(value)}${showsBound ? ` (bound ${count(bound)})` : ""}`];
}
