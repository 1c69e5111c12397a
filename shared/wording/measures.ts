import type { BalanceMeasure } from "../instance/schema.js";

/** Each `meaning` says what the tolerance limits. */
export const MEASURE_WORDS: Record<BalanceMeasure, { name: string; meaning: string }> = {
  "max-min": {
    name: "Equal numbers",
    meaning: "At each place, the largest group outnumbers the smallest by no more than the tolerance.",
  },
  "margin-of-victory": {
    name: "No group dominates",
    meaning: "At each place, the largest group outnumbers the second largest by no more than the tolerance.",
  },
  proportional: {
    name: "The same mix everywhere",
    meaning: "At each place, each group has its share of the people, give or take the tolerance.",
  },
  mean: {
    name: "Level averages",
    meaning: "Each place's average is within the tolerance of everyone's.",
  },
};
