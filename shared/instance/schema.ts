import * as z from "zod";
import { LIMITS } from "../limits.js";

export const MEASURES = ["max-min", "margin-of-victory", "proportional"] as const;
export type MeasureName = (typeof MEASURES)[number];

const WHOLE = { error: "expected a whole number, 0 or more" };
const whole = z.int(WHOLE).min(0, WHOLE);
const POSITIVE = { error: "expected a whole number, 1 or more" };
const COST = { error: `expected a number between -${LIMITS.cost.toExponential()} and ${LIMITS.cost.toExponential()}` };

/** An id or a group: any text. A whole number is read as its text. */
export const nameSchema = z.union([z.string(), z.int()], { error: "expected text or a whole number" });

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
});

export const personSchema = z.strictObject({
  id: nameSchema,
  group: nameSchema,
  eligible: z.array(nameSchema).optional().describe("Place ids. Absent: every place."),
  costs: z
    .array(z.number(COST).min(-LIMITS.cost, COST).max(LIMITS.cost, COST))
    .optional()
    .describe("One per entry of `eligible`, or per place when that is absent. Absent: zeros."),
  count: z.int(POSITIVE).min(1, POSITIVE).optional().describe("How many identical people this row stands for."),
});

export const instanceSchema = z.strictObject({
  groups: z.array(nameSchema).optional().describe("All groups. Default: those that people have."),
  measure: z.enum(MEASURES).optional().describe("How a place's gap is measured. Default: max-min."),
  tolerance: toleranceSchema
    .optional()
    .describe('The largest gap allowed, or "min" (default) for the smallest that works.'),
  places: z.array(placeSchema),
  people: z.array(personSchema),
});

export type Instance = z.infer<typeof instanceSchema>;
export type Place = z.infer<typeof placeSchema>;
export type Person = z.infer<typeof personSchema>;
export type Quota = z.infer<typeof quotaSchema>;
