import * as z from "zod";
import { LIMITS } from "../limits.js";

export const MEASURES = ["max-min", "margin-of-victory", "proportional"] as const;
export type MeasureName = (typeof MEASURES)[number];

export const BALANCE_MEASURES = [...MEASURES, "mean"] as const;
export type BalanceMeasure = (typeof BALANCE_MEASURES)[number];

const WHOLE = { error: "expected a whole number, 0 or more" };
const whole = z.int(WHOLE).min(0, WHOLE);
const POSITIVE = { error: "expected a whole number, 1 or more" };
const COST = { error: `expected a number between -${LIMITS.cost.toExponential()} and ${LIMITS.cost.toExponential()}` };
const positive = z.int(POSITIVE).min(1, POSITIVE);
const cost = z.number(COST).min(-LIMITS.cost, COST).max(LIMITS.cost, COST);

/** An id or a group: any text. A whole number is read as its text. */
export const nameSchema = z.union([z.string(), z.int()], { error: "expected text or a whole number" });

const valueSchema = z.union([z.string(), z.number()], { error: "expected text or a number" });
const setsSchema = z.array(z.array(nameSchema));

export const toleranceSchema = z.union([whole, z.literal("min")], {
  error: 'expected a whole number, 0 or more, or "min"',
});

export const quotaSchema = z.strictObject({ min: whole.optional(), max: whole.optional() });

export const placeSchema = z.strictObject({
  id: nameSchema,
  tolerance: whole.optional().describe("The largest gap allowed here, in place of the instance's tolerance."),
  capacity: whole.optional().describe("The most people this place takes."),
  minSize: whole.optional().describe("The fewest people this place must take."),
  quotas: z.record(z.string(), quotaSchema).optional().describe("Bounds on the count of a group, by group."),
  optional: z.boolean().optional().describe("The place may stay empty, and its minimums then do not apply."),
});

export const personSchema = z.strictObject({
  id: nameSchema,
  group: nameSchema.optional().describe("Everyone has a group, or nobody has."),
  eligible: z.array(nameSchema).optional().describe("Place ids. Absent: every place."),
  costs: z
    .array(cost)
    .optional()
    .describe("One per entry of `eligible`, or per place when that is absent. Absent: zeros."),
  count: positive.optional().describe("How many identical people this row stands for."),
  unplacedCost: cost.optional().describe("Added to the cost if the person is left out. Needs `allowUnplaced`."),
  mustBePlaced: z.boolean().optional().describe("The person may not be left out, even with `allowUnplaced`."),
  previous: nameSchema
    .optional()
    .describe("Where the person was; perhaps a place that is gone. Being elsewhere, or unplaced, is a move."),
  attributes: z
    .record(z.string(), z.union([z.string(), z.number(), z.null()], { error: "expected text or a number" }))
    .optional()
    .describe("For `balance` and `limits`, by name. `null` is as good as absent."),
  friends: z.array(nameSchema).optional().describe("Ids of people, of whom this one is to be with at least one."),
});

export const balanceSchema = z.strictObject({
  attribute: z.string(),
  measure: z.enum(BALANCE_MEASURES).optional().describe("Default: proportional."),
  tolerance: z
    .union([z.number().min(0, "expected 0 or more"), z.literal("min")], {
      error: 'expected a number, 0 or more, or "min"',
    })
    .optional()
    .describe('The largest gap allowed, whole unless the measure is `mean`; or "min" (default).'),
});

export const limitSchema = z.strictObject({
  id: nameSchema.optional().describe("A name for messages, such as a supervisor's."),
  who: z
    .record(z.string(), valueSchema)
    .optional()
    .describe("Counts only the people who have all these values, by attribute or `group`. Absent: everyone."),
  places: z.array(nameSchema).optional().describe("Place ids. Absent: every place."),
  min: whole.optional(),
  max: whole.optional(),
  orNone: z.boolean().optional().describe("0 is allowed too."),
  pooled: z.boolean().optional().describe("Counts the people at the places together, not at each."),
});

export const teamsSchema = z
  .strictObject({ count: positive.optional(), size: positive.optional() })
  .refine(({ count, size }) => (count === undefined) !== (size === undefined), "expected either count or size");

export const worstCostSchema = z.union([cost, z.literal("min")], { error: `${COST.error}, or "min"` });

export const instanceSchema = z.strictObject({
  groups: z.array(nameSchema).optional().describe("All groups. Default: those that people have."),
  measure: z.enum(MEASURES).optional().describe("How a place's gap is measured. Default: max-min."),
  tolerance: toleranceSchema
    .optional()
    .describe('The largest gap allowed, or "min" (default) for the smallest that works.'),
  places: z.array(placeSchema).optional().describe("Required unless there are `teams`."),
  teams: teamsSchema
    .optional()
    .describe("In place of `places`: Team 1, Team 2, …; with `size`, people ÷ size of them, rounded up."),
  evenSizes: z
    .boolean()
    .optional()
    .describe("Make the largest place as small as can be, then the smallest as large. Default: with `teams`."),
  allowUnplaced: z.boolean().optional().describe("People may be left without a place, as few as can be."),
  worstCost: worstCostSchema
    .optional()
    .describe('The most that a placed person may cost, or "min" for the least that works.'),
  limits: z.array(limitSchema).optional().describe("Bounds on the people at each of some places, or at them together."),
  balance: z.array(balanceSchema).optional().describe("Attributes to balance, as groups are."),
  together: setsSchema.optional().describe("Sets of ids of people who share one place, or are all unplaced."),
  apart: setsSchema.optional().describe("Sets of ids of people of whom no two share a place."),
  people: z.array(personSchema),
});

export type Instance = z.infer<typeof instanceSchema>;
/** With the places that `teams` stands for. */
export type PlacedInstance = Instance & { places: Place[] };
export type Balance = z.infer<typeof balanceSchema>;
export type Limit = z.infer<typeof limitSchema>;
export type Place = z.infer<typeof placeSchema>;
export type Person = z.infer<typeof personSchema>;
export type Quota = z.infer<typeof quotaSchema>;
