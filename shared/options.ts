import * as z from "zod";
import { LIMITS } from "./limits.js";
import { parseWith } from "./schema-issues.js";

export const ALGORITHMS = [
  "feedback-edge",
  "treewidth",
  "few-places",
  "neighborhood-diversity",
  "ilp",
  "two-groups",
  "search",
  "pricing",
  "tallies",
] as const;
export type AlgorithmName = (typeof ALGORITHMS)[number];

export const optionsSchema = z.strictObject({
  timeLimitSeconds: z.number().positive().max(LIMITS.timeLimitSeconds).default(60),
  relativeGap: z
    .number()
    .min(0)
    .max(1)
    .default(0.0001)
    .describe("How close to its bound a cost must be to count as optimal."),
  seed: z.int().default(0),
  algorithm: z.enum(["auto", ...ALGORITHMS]).default("auto"),
  stallSeconds: z
    .number()
    .positive()
    .max(LIMITS.timeLimitSeconds)
    .optional()
    .describe("Stop when the allocation has not improved for so long."),
  tradeoff: z.boolean().optional().describe("Also find what each step of the groups' tolerance costs."),
});

/** Options as a caller gives them. */
export type Options = z.input<typeof optionsSchema>;
/** Options with their defaults filled in. */
export type ResolvedOptions = z.output<typeof optionsSchema>;

export function readOptions(input: unknown = {}): ResolvedOptions {
  return parseWith(optionsSchema, input, "invalid_options", ["options"]);
}
