import * as z from "zod";
import { changesSchema, pinsSchema } from "../rerun/schema.js";
import { PRIORITIES } from "./job.js";
import { jobRequestSchema } from "./submission.js";

export type { Changes } from "../rerun/schema.js";

const { options, webhook, metadata } = jobRequestSchema.shape;

export const rerunRequestSchema = z
  .strictObject({
    changes: changesSchema.optional(),
    pins: pinsSchema.optional(),
    keep: z.boolean().optional().describe("Move as few as can be from where this job's result has them."),
    afresh: z.boolean().optional().describe("Take away every `previous` place, so that moves no longer count."),
    options: options.describe("Laid over the job's own, so the seed stays."),
    priority: z.enum(PRIORITIES).optional().describe("Default: the job's own."),
    webhook,
    metadata,
  })
  .meta({ id: "RerunRequest" });

export type RerunRequest = z.input<typeof rerunRequestSchema>;
