import { someOf } from "../../../../shared/names/quote.js";
import { describeRules } from "../../../../shared/wording/rules.js";
import type { Allocation } from "./allocation.js";

const PINS_NAMED = 5;

/** Those of the instance, and what only the job knows: its pins, its priorities and its draw. */
export function rulesUsed({ instance, source: { pins, tables }, roster, job }: Allocation): string[] {
  const pinned = someOf(pins, ({ person, place }) => `${roster.titleOf(person)} to ${place}`, ", ", PINS_NAMED);
  const priority = tables?.options.priorityColumn;
  return [
    ...describeRules(instance),
    ...(priority && priority !== "none" ? [`The column "${priority}" gives each person's priority.`] : []),
    ...(pins.length > 0 ? [`Pinned: ${pinned}.`] : []),
    `A lottery decides between equals. Its number (the seed) is ${job.options.seed}.`,
  ];
}
