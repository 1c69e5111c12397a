import * as z from "zod";
import { explanationSchema } from "./explanation.js";
import { nameSchema } from "./instance/schema.js";

export const questionSchema = z.strictObject({
  person: nameSchema,
  place: nameSchema.optional().describe("Default: the person's first choice."),
});

/** A `Move`, but that it may start on the waiting list. */
const shiftSchema = z.object({
  person: z.string(),
  from: z.string().optional().describe("Absent for those who have no place now."),
  to: z.string().optional().describe("Absent for those who would have no place."),
  count: z.int().optional().describe("Absent: 1."),
});

const effectSchema = z.object({
  name: z.string().describe("An objective's name, `first-choices` or `average-rank`."),
  label: z.string(),
  before: z.number(),
  after: z.number(),
  worse: z.boolean(),
});

export const whyNotSchema = z.object({
  person: z.string(),
  place: z.string(),
  from: z.string().optional().describe("Where the person is now. Absent: unplaced."),
  verdict: z
    .enum(["already-there", "not-allowed", "impossible", "possible", "unknown"])
    .describe("`not-allowed`: a rule on this person forbids it outright. `impossible` is proven."),
  message: z.string().describe("The answer in a few plain sentences."),
  moved: z.array(shiftSchema).optional().describe("Where a way was found: who else would move."),
  effects: z.array(effectSchema).optional().describe("With `moved`: each figure that would change."),
  proven: z.boolean().optional().describe("With `moved`: no fewer moves would do."),
  explanation: explanationSchema.optional().describe("Why no allocation has the person there."),
});

export type Question = z.infer<typeof questionSchema>;
export type Shift = z.infer<typeof shiftSchema>;
export type Effect = z.infer<typeof effectSchema>;
export type WhyNot = z.infer<typeof whyNotSchema>;

/** Whether an allocation that keeps the rules has the person at the place. It is never called the best. */
export function statusOf({ verdict }: Pick<WhyNot, "verdict">): "feasible" | "infeasible" | "unknown" {
  if (verdict === "unknown") return verdict;
  return verdict === "possible" || verdict === "already-there" ? "feasible" : "infeasible";
}
