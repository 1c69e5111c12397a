import { isFinished } from "./answers.js";
import type { Entry } from "./contest.js";

export const formatCount = (count: number): string => count.toLocaleString("en-US", { maximumFractionDigits: 2 });

export const formatSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;

/** Against a baseline that did not finish, the true ratio is greater. */
export function formatRatio(product: Entry, reference: Entry): string {
  if (!isFinished(product.answer)) return "not finished";
  const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 1 : 0)}×`;
  const ratio = reference.seconds / product.seconds;
  if (reference.role !== "baseline" || ratio < 1) return `${times(1 / ratio)} as long`;
  return `${reference.unfinished ? "≥ " : ""}${times(ratio)} faster`;
}
