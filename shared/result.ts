import * as z from "zod";
import { MEASURES } from "./instance/schema.js";
import { ALGORITHMS } from "./options.js";

const OBJECTIVES = ["tolerance", "cost"] as const;
export type ObjectiveName = (typeof OBJECTIVES)[number];

export const assignmentSchema = z.object({
  person: z.string(),
  place: z.string(),
  count: z.int().optional().describe("How many of the row's people go here. Absent: 1."),
});

export const placeBalanceSchema = z.object({
  id: z.string(),
  size: z.int(),
  counts: z.record(z.string(), z.int()).describe("People per group, every group included."),
  gap: z.int(),
  tolerance: z.int().describe("The tolerance that applies here: the place's own, or the instance's."),
});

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
    "exhaustive-search",
  ]),
  message: z.string(),
  places: z.array(z.string()),
  groups: z.array(z.string()).describe("With `imbalance`: the group in excess, then those counted against it."),
  people: z.array(z.string()).optional().describe("With `no-place`: those who have no eligible place."),
  required: z.number().optional().describe("A counted certificate shows required > available + allowance."),
  available: z.number().optional(),
  allowance: z.number().optional().describe("The tolerances of `places`, added up; 0 where they play no part."),
  size: z.number().optional().describe("With `above-share` and `below-share`: the people that the share is taken of."),
  smallestTolerance: z.int().optional().describe("The smallest instance-wide tolerance that has a matching."),
  workingTolerance: z
    .int()
    .optional()
    .describe("A tolerance that has a matching, where time ran out before the smallest was proven."),
});

const structureSchema = z.object({
  people: z.int(),
  places: z.int(),
  groups: z.int(),
  eligiblePairs: z.number(),
  components: z.int(),
  feedbackEdgeNumber: z.number(),
  neighborhoodDiversity: z.int().optional(),
  maxPersonDegree: z.int(),
  maxPlaceDegree: z.int(),
  treewidth: z.int().optional().describe("An upper bound; left out where it is too large to use."),
  treeDepth: z.int().optional().describe("An upper bound; left out with `treewidth`."),
});

const stepSchema = z.object({
  algorithm: z.enum([...ALGORITHMS, "reduce", "certificate"]),
  reason: z.string(),
  milliseconds: z.number(),
});

const bestSoFar = {
  toleranceBound: z.int().optional().describe('With "min": no smaller tolerance has a matching.'),
  cost: z.number().optional(),
  costBound: z.number().optional().describe("No matching at this tolerance costs less."),
};

const ONLY_OLD_RESULTS_LACK_IT = "Absent only from results that were stored before it was stated.";

export const resultSchema = z.object({
  status: z.enum(["optimal", "feasible", "infeasible", "unknown"]),
  stopReason: z.enum(["finished", "time-limit", "memory-limit", "cancelled"]),
  measure: z.enum(MEASURES).optional().describe(`How gaps were measured. ${ONLY_OLD_RESULTS_LACK_IT}`),
  seed: z.int().optional().describe(`The draw that decided ties. ${ONLY_OLD_RESULTS_LACK_IT}`),
  tolerance: z
    .int()
    .optional()
    .describe('The instance-wide tolerance used. Absent with "min" when there is no matching.'),
  ...bestSoFar,
  relativeGap: z.number().optional().describe("With `cost`: how close to its bound it had to be to count as optimal."),
  assignments: z.array(assignmentSchema).optional(),
  places: z.array(placeBalanceSchema).optional(),
  choices: z
    .array(z.int())
    .optional()
    .describe(
      "With costs: how many people got their cheapest place, their second cheapest, and so on. Equal costs share a rank. People without costs are in no entry.",
    ),
  explanation: explanationSchema.optional(),
  structure: structureSchema,
  steps: z.array(stepSchema),
});

export const progressSchema = z.object({
  phase: z.enum(["reading", "measuring", "solving", "explaining", "verifying"]),
  algorithm: z.enum(ALGORITHMS).optional(),
  elapsedSeconds: z.number(),
  tolerance: z.int().optional().describe("Of the best matching so far; absent until there is one."),
  ...bestSoFar,
});

export const analysisSchema = z.object({
  structure: structureSchema,
  plan: z
    .array(z.object({ algorithm: stepSchema.shape.algorithm, reason: z.string(), components: z.int() }))
    .describe("What would be tried, in order, and on how many components."),
});

export type Assignment = z.infer<typeof assignmentSchema>;
export type PlaceBalance = z.infer<typeof placeBalanceSchema>;
export type Explanation = z.infer<typeof explanationSchema>;
export type Structure = z.infer<typeof structureSchema>;
export type Step = z.infer<typeof stepSchema>;
export type Result = z.infer<typeof resultSchema>;
export type StopReason = Result["stopReason"];
export type Progress = z.infer<typeof progressSchema>;
export type Analysis = z.infer<typeof analysisSchema>;
