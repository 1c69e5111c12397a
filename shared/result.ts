import * as z from "zod";
import { explanationSchema } from "./explanation.js";
import { limitSchema, MEASURES } from "./instance/schema.js";
import { ALGORITHMS } from "./options.js";
import { whyNotSchema } from "./why-not.js";

export type { Explanation, Remedy } from "./explanation.js";

/**
 * In the order in which they are settled, with one `tolerance:ATTRIBUTE` after `tolerance` for each entry of `balance`.
 * All are minimised but `smallest-size`.
 */
export const OBJECTIVES = [
  "unplaced",
  "largest-size",
  "smallest-size",
  "tolerance",
  "friendless",
  "worst-cost",
  "moves",
  "cost",
] as const;
export type ObjectiveName = (typeof OBJECTIVES)[number] | `tolerance:${string}`;

export const objectiveSchema = z.object({
  name: z
    .union([z.enum(OBJECTIVES), z.templateLiteral(["tolerance:", z.string()])])
    .describe("`tolerance:ATTRIBUTE` is that of an entry of `balance`; with `mean` it may be a decimal."),
  value: z.number(),
  bound: z.number().describe("No allocation that is as good in the objectives before this one does better."),
});

export const unplacedSchema = z.object({
  person: z.string(),
  count: z.int().optional().describe("How many of the row's people have no place. Absent: 1."),
});

export const moveSchema = z.object({
  person: z.string(),
  from: z.string(),
  to: z.string().optional().describe("Absent for those who are now unplaced."),
  count: z.int().optional().describe("Absent: 1."),
});

export const assignmentSchema = z.object({
  person: z.string(),
  place: z.string(),
  count: z.int().optional().describe("How many of the row's people go here. Absent: 1."),
});

export const attributeBalanceSchema = z.object({
  counts: z.record(z.string(), z.int()).optional().describe("People per value, every value included. Not with `mean`."),
  mean: z.number().optional().describe("With `mean`, unless nobody here has the attribute."),
  gap: z.number().describe("With `mean`: the distance from everyone's mean."),
  tolerance: z.number().describe('The one given, or with "min" the one attained.'),
});

export const placeBalanceSchema = z.object({
  id: z.string(),
  size: z.int(),
  counts: z.record(z.string(), z.int()).describe("People per group, every group included."),
  gap: z.int(),
  tolerance: z.int().describe("The tolerance that applies here: the place's own, or the instance's."),
  closed: z.literal(true).optional().describe("An optional place that stays empty."),
  balance: z.record(z.string(), attributeBalanceSchema).optional().describe("With `balance`: by attribute."),
});

export const loadSchema = z.object({
  limit: z.int().describe("Its position in the instance's `limits`, from 0."),
  id: z.string().optional(),
  who: limitSchema.shape.who,
  size: z.int().describe("The people that it counts, at its places together."),
  min: z.int().optional(),
  max: z.int().optional(),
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
  objectives: z
    .array(objectiveSchema)
    .optional()
    .describe("With an allocation: all that the instance asks for, in order."),
  toleranceBound: z.int().optional().describe('With "min": no smaller tolerance has an allocation.'),
  cost: z.number().optional(),
  costBound: z.number().optional().describe("No allocation at this tolerance costs less."),
};

const ONLY_OLD_RESULTS_LACK_IT = "Absent only from results that were stored before it was stated.";

const statusSchema = z.enum(["optimal", "feasible", "infeasible", "unknown"]);

const choicesSchema = z
  .array(z.int())
  .optional()
  .describe(
    "With costs: how many got their cheapest place, their second cheapest, and so on. Equal costs share a rank. People without costs, and the unplaced, are in no entry.",
  );

const tradeoffPointSchema = z.object({
  tolerance: z.int(),
  status: statusSchema,
  cost: z.number().optional(),
  costBound: z.number().optional(),
  choices: choicesSchema,
  objectives: z.array(objectiveSchema).optional(),
});

export const resultSchema = z
  .object({
    status: statusSchema,
    stopReason: z.enum(["finished", "time-limit", "memory-limit", "cancelled", "stalled"]),
    measure: z.enum(MEASURES).optional().describe(`How gaps were measured. ${ONLY_OLD_RESULTS_LACK_IT}`),
    seed: z.int().optional().describe(`The draw that decided ties. ${ONLY_OLD_RESULTS_LACK_IT}`),
    tolerance: z
      .int()
      .optional()
      .describe('The instance-wide tolerance used. Absent with "min" when there is no allocation.'),
    ...bestSoFar,
    relativeGap: z
      .number()
      .optional()
      .describe("With `cost`: how close to its bound it had to be to count as optimal."),
    assignments: z.array(assignmentSchema).optional(),
    places: z.array(placeBalanceSchema).optional(),
    unplaced: z
      .array(unplacedSchema)
      .optional()
      .describe("With `allowUnplaced`: those without a place, in input order."),
    moved: z.array(moveSchema).optional().describe("Where anyone has a `previous` place: those who are not there."),
    friendless: z
      .array(z.object({ person: z.string() }))
      .optional()
      .describe("Where anyone has `friends`: those who are placed with none of theirs, in input order."),
    loads: z.array(loadSchema).optional().describe("Where there are pooled limits: one for each."),
    choices: choicesSchema,
    tradeoff: z
      .array(tradeoffPointSchema)
      .optional()
      .describe("With the option: the best found at each of up to 12 tolerances."),
    explanation: explanationSchema.optional(),
    whyNot: whyNotSchema.optional().describe("In the result of a job that has a `question`: the answer."),
    structure: structureSchema,
    steps: z.array(stepSchema),
  })
  .meta({ id: "Result" });

export const progressSchema = z.object({
  phase: z.enum(["reading", "measuring", "solving", "explaining", "verifying"]),
  algorithm: z.enum(ALGORITHMS).optional(),
  elapsedSeconds: z.number(),
  tolerance: z.int().optional().describe("Of the best allocation so far; absent until there is one."),
  ...bestSoFar,
});

export const analysisSchema = z.object({
  structure: structureSchema,
  plan: z
    .array(z.object({ algorithm: stepSchema.shape.algorithm, reason: z.string(), components: z.int() }))
    .describe("What would be tried, in order, and on how many components."),
});

export type Assignment = z.infer<typeof assignmentSchema>;
export type Unplaced = z.infer<typeof unplacedSchema>;
export type Move = z.infer<typeof moveSchema>;
export type Load = z.infer<typeof loadSchema>;
export type ObjectiveValue = z.infer<typeof objectiveSchema>;
export type TradeoffPoint = z.infer<typeof tradeoffPointSchema>;
export type PlaceBalance = z.infer<typeof placeBalanceSchema>;
export type AttributeBalance = z.infer<typeof attributeBalanceSchema>;
export type Structure = z.infer<typeof structureSchema>;
export type Step = z.infer<typeof stepSchema>;
export type Result = z.infer<typeof resultSchema>;
export type StopReason = Result["stopReason"];
export type Progress = z.infer<typeof progressSchema>;
export type Analysis = z.infer<typeof analysisSchema>;
