import * as z from "zod";
import { instanceSchema } from "../instance/schema.js";
import { noticesSchema } from "../notices.js";
import { optionsSchema } from "../options.js";
import { analysisSchema } from "../result.js";
import { sourceSchema } from "../source.js";
import { PRIORITIES, sizeSchema, webhookSchema } from "./job.js";

/** Limits on a request that no setting changes. `docs/api.md` states each. */
export const REQUEST_LIMITS = {
  batchJobs: 1000,
  metadataBytes: 16_384,
  nameCharacters: 2000,
  nesting: 32,
  sourceMegabytes: 256,
  waitSeconds: 300,
} as const;

const metadataSchema = z
  .unknown()
  .refine(
    (value) => Buffer.byteLength(JSON.stringify(value ?? null)) <= REQUEST_LIMITS.metadataBytes,
    `must be at most ${REQUEST_LIMITS.metadataBytes} bytes of JSON`,
  )
  .optional()
  .describe("Any JSON of your own. It comes back with the job and its webhook.");

export const jobRequestSchema = z
  .strictObject({
    instance: instanceSchema.meta({ id: "Instance" }),
    options: optionsSchema.optional(),
    priority: z.enum(PRIORITIES).default("normal"),
    webhook: webhookSchema.optional(),
    metadata: metadataSchema,
    notices: noticesSchema
      .optional()
      .describe("Those of `readTables`, if you read the tables yourself. The job keeps them."),
    source: sourceSchema
      .optional()
      .describe("Likewise that of `readTables` or `revise`, for reruns and the table of people."),
    rerunOf: z
      .string()
      .regex(/^job_[0-9a-f]{24}$/, "expected a job's id")
      .optional()
      .describe("The job that this one follows. It is only recorded."),
  })
  .meta({ id: "JobRequest" });

export const batchRequestSchema = z.strictObject({
  jobs: z.array(jobRequestSchema).min(1).max(REQUEST_LIMITS.batchJobs),
  webhook: webhookSchema.optional().describe("Called once, when every job has ended."),
  metadata: metadataSchema,
});

export const uploadRequestSchema = z.strictObject({
  bytes: z.int().min(1).describe("The length of the body as it will be sent, gzipped or not."),
});

export const uploadSchema = z
  .object({
    id: z.string(),
    url: z.string().describe("It needs no API key, and must not be sent one."),
    method: z.literal("PUT"),
    headers: z.record(z.string(), z.string()).describe("To be sent with the body."),
    expiresAt: z.iso.datetime().describe("The body must be sent before this."),
  })
  .meta({ id: "Upload" });

export const fromUploadSchema = z
  .strictObject({ upload: z.string().describe("The id of an upload that holds the body.") })
  .meta({ id: "FromUpload" });

export const validationSchema = analysisSchema.extend({
  valid: z.literal(true),
  size: sizeSchema,
  notices: noticesSchema,
});

export type JobRequest = z.input<typeof jobRequestSchema>;
export type BatchRequest = z.input<typeof batchRequestSchema>;
export type Upload = z.infer<typeof uploadSchema>;
export type Validation = z.infer<typeof validationSchema>;
