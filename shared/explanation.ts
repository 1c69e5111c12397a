import * as z from "zod";
import { limitSchema } from "./instance/schema.js";
import { TIE_KINDS } from "./tie-kinds.js";

const remedySchema = z.object({
  kind: z.enum([
    "more-seats",
    "allow-unplaced",
    "lower-minimum",
    "optional-places",
    "wider-limit",
    "wider-quota",
    "wider-tolerance",
    "higher-worst-cost",
  ]),
  message: z.string(),
  edits: z
    .array(z.object({ path: z.array(z.union([z.string(), z.int()])), value: z.union([z.number(), z.boolean()]) }))
    .describe("Values to set in the instance. With all of them it has an allocation."),
});

const positionsIn = (list: string): z.ZodOptional<z.ZodArray<z.ZodInt>> =>
  z.array(z.int()).optional().describe(`The positions, in the instance's \`${list}\`, of those that play a part.`);

export const explanationSchema = z.object({
  kind: z.enum([
    "no-place",
    "capacity",
    "minimum-size",
    "quota-maximum",
    "quota-minimum",
    "crowding",
    "imbalance",
    "above-share",
    "below-share",
    "limit-maximum",
    "limit-minimum",
    "open-places",
    ...TIE_KINDS,
    "exhaustive-search",
  ]),
  message: z.string(),
  places: z.array(z.string()),
  groups: z.array(z.string()).describe("With `imbalance`: the group in excess, then those counted against it."),
  people: z
    .array(z.string())
    .optional()
    .describe("With `no-place`: those who have no eligible place. Otherwise those whose ties conflict."),
  attribute: z
    .string()
    .optional()
    .describe("The count is of those who have this attribute, with its values as `groups`."),
  who: limitSchema.shape.who.describe("The count is of the people who have all these values."),
  limits: positionsIn("limits"),
  balance: positionsIn("balance"),
  together: positionsIn("together"),
  apart: positionsIn("apart"),
  rules: z
    .array(
      z.enum(["tolerance", "capacity", "minSize", "quotas", "limits", "worstCost", "balance", "together", "apart"]),
    )
    .optional()
    .describe("The kinds of rule that conflict, by their fields in the instance."),
  required: z.number().optional().describe("A counted certificate shows required > available + allowance."),
  available: z.number().optional(),
  allowance: z.number().optional().describe("The tolerances of `places`, added up; 0 where they play no part."),
  size: z.number().optional().describe("With `above-share` and `below-share`: the people that the share is taken of."),
  smallestTolerance: z.int().optional().describe("The smallest instance-wide tolerance that has an allocation."),
  workingTolerance: z
    .int()
    .optional()
    .describe("A tolerance that has an allocation, where time ran out before the smallest was proven."),
  remedies: z.array(remedySchema).optional().describe("Other small changes, each of which is enough by itself."),
});

export type Remedy = z.infer<typeof remedySchema>;
export type Explanation = z.infer<typeof explanationSchema>;
