import * as z from "zod";
import { optionsSchema } from "../options.js";
import { questionSchema } from "../why-not.js";
import { rerunRequestSchema } from "./rerun.js";

const { priority, webhook, metadata } = rerunRequestSchema.shape;

export const whyNotRequestSchema = z
  .strictObject({
    ...questionSchema.shape,
    options: optionsSchema.omit({ algorithm: true, tradeoff: true }).optional().describe("Laid over the job's own."),
    priority,
    webhook,
    metadata,
  })
  .meta({ id: "WhyNotRequest" });

export type WhyNotRequest = z.input<typeof whyNotRequestSchema>;
