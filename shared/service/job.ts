import * as z from "zod";
import { noticesSchema } from "../notices.js";
import { optionsSchema } from "../options.js";
import { progressSchema, resultSchema } from "../result.js";
import { whyNotSchema } from "../why-not.js";

export const FINAL_STATES = ["completed", "failed", "cancelled"] as const;
export const JOB_STATES = ["queued", "running", ...FINAL_STATES] as const;
/** Most urgent first. */
export const PRIORITIES = ["high", "normal", "low"] as const;

const timestamp = z.iso.datetime();
const metadata = z.unknown().describe("The caller's own JSON, as it was sent; null if there was none.");

export const webhookSchema = z.strictObject({
  url: z
    .url({ protocol: /^https?$/, error: "expected an http or https URL" })
    .max(2000)
    .refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), "must not hold a user name or password"),
});

export const sizeSchema = z.object({
  people: z.int().describe("Rows of `people`."),
  places: z.int().describe("With `teams`: how many that makes."),
  groups: z.int().describe("0 where people have none."),
});

const summarySchema = resultSchema
  .pick({
    status: true,
    stopReason: true,
    measure: true,
    seed: true,
    objectives: true,
    tolerance: true,
    toleranceBound: true,
    cost: true,
    costBound: true,
  })
  .extend({
    whyNot: whyNotSchema
      .pick({ verdict: true, message: true })
      .optional()
      .describe("With `question`: the head of the answer."),
  });

const questionSchema = z.object({
  job: z.string().describe("The id of the job whose allocation is asked about."),
  person: z.string(),
  place: z.string(),
});

const failureSchema = z.object({
  code: z.enum(["out_of_memory", "solver_crashed", "solver_error", "timed_out", "worker_lost", "storage_full"]),
  message: z.string(),
});

export const jobSchema = z
  .object({
    id: z.string(),
    state: z.enum(JOB_STATES),
    progress: progressSchema.nullable().describe("The solver's latest report; null until it starts."),
    metadata,
    size: sizeSchema,
    notices: noticesSchema,
    options: optionsSchema,
    priority: z.enum(PRIORITIES),
    webhook: webhookSchema.optional(),
    question: questionSchema.optional().describe("What the job answers, in its result's `whyNot`."),
    batchId: z.string().optional(),
    rerunOf: z.string().optional().describe("The job that this one came from, which may have been erased since."),
    attempts: z.int().describe("How often a worker has started the job."),
    cancelRequested: z.boolean(),
    summary: summarySchema.optional().describe("The head of the result. Present exactly when the job has a result."),
    saved: summarySchema
      .optional()
      .describe("Until the job ends: the head of the best allocation that is safe from the loss of its worker."),
    error: failureSchema.optional().describe("Why the job failed."),
    createdAt: timestamp,
    startedAt: timestamp.optional(),
    finishedAt: timestamp.optional(),
    expiresAt: timestamp.optional().describe("When the job and its data are erased."),
  })
  .meta({ id: "Job" });

export const jobPageSchema = z.object({
  jobs: z.array(jobSchema),
  nextCursor: z.string().nullable().describe("The `cursor` of the next page; null on the last."),
});

export const batchSchema = z
  .object({
    id: z.string(),
    state: z.enum(["queued", "running", "completed"]).describe("`completed` once every job has ended, in any way."),
    counts: z.record(z.enum(JOB_STATES), z.int()),
    jobs: z.array(z.object({ id: z.string(), state: z.enum(JOB_STATES) })).describe("In the order they were sent."),
    metadata,
    webhook: webhookSchema.optional(),
    createdAt: timestamp,
    finishedAt: timestamp.optional(),
    expiresAt: timestamp.optional(),
  })
  .meta({ id: "Batch" });

export type JobState = (typeof JOB_STATES)[number];
export type FinalState = (typeof FINAL_STATES)[number];
export type Size = z.infer<typeof sizeSchema>;
export type Summary = z.infer<typeof summarySchema>;
export type Failure = z.infer<typeof failureSchema>;
export type Job = z.infer<typeof jobSchema>;
export type JobPage = z.infer<typeof jobPageSchema>;
export type Batch = z.infer<typeof batchSchema>;

/** What is settled about a job, or a batch, when it is accepted. */
export type JobSpec = Pick<
  Job,
  "size" | "options" | "priority" | "webhook" | "metadata" | "notices" | "rerunOf" | "question"
>;
export type BatchSpec = Pick<Batch, "webhook" | "metadata">;

export function hasEnded({ state }: { state: JobState }): boolean {
  return state !== "queued" && state !== "running";
}

export function summaryOf(result: Summary): Summary {
  return summarySchema.parse(result);
}
