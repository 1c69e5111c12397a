import type { Progress } from "../result.js";
import { atMost, distanceOf } from "./distance.js";
import { count } from "./numbers.js";
import { isProven, standingsOf } from "./objectives.js";

const PHASES: Record<Progress["phase"], string> = {
  reading: "reading",
  measuring: "preparing",
  solving: "looking for an allocation",
  explaining: "working out why there is no allocation",
  verifying: "checking",
};

/**
 * Such as "improving · unplaced 0 · tolerance 3 · at most 2.9 % from the best possible".
 * To fit in `width`, it leaves out objectives that are settled, from the first on. `show` makes each label safe.
 */
export function describeProgress(
  progress: Progress,
  width = Infinity,
  show: (label: string) => string = String,
): string {
  const { phase, objectives, tolerance, cost } = progress;
  const hasAllocation = (objectives ?? tolerance ?? cost) !== undefined;
  const doing = phase === "solving" && hasAllocation ? "improving" : PHASES[phase];
  const figures = standingsOf(progress).flatMap((standing) => {
    const { name, label, value, bound } = standing;
    if (name === "cost" || value === undefined || bound === undefined) return [];
    return { text: `${show(label)} ${count(value)}`, isSettled: isProven(standing) };
  });
  const distance = distanceOf(progress);
  if (distance !== undefined) figures.push({ text: `${atMost(distance)} from the best possible`, isSettled: false });
  for (;;) {
    const line = [doing, ...figures.map(({ text }) => text)].join(" · ");
    const settled = figures.slice(0, -1).findIndex(({ isSettled }) => isSettled);
    if (line.length <= width || settled < 0) return line.slice(0, width);
    figures.splice(settled, 1);
  }
}
