import * as z from "zod";
import { batchSchema, FINAL_STATES, jobSchema } from "./job.js";

const timestamp = z.iso.datetime();

export const webhookEventSchema = z.union([
  z.object({ type: z.enum(FINAL_STATES.map((state) => `job.${state}` as const)), timestamp, data: jobSchema }),
  z.object({ type: z.literal("batch.completed"), timestamp, data: batchSchema }),
]);

const attemptSchema = z.object({
  at: timestamp,
  delivered: z.boolean(),
  status: z.int().optional().describe("The receiver's HTTP status, if it answered."),
  error: z.string().optional(),
  milliseconds: z.int(),
});

export const deliveryLogSchema = z
  .object({
    webhookId: z.string().describe("The `webhook-id` header, the same on every attempt."),
    state: z
      .enum(["none", "waiting", "pending", "delivered", "failed"])
      .describe("`none`: no webhook was given. `waiting`: the job has not ended. `pending`: an attempt is to come."),
    nextAttemptAt: timestamp.optional(),
    deliveries: z.array(attemptSchema).describe("The latest 100 attempts, oldest first."),
  })
  .meta({ id: "DeliveryLog" });

export const webhookSecretSchema = z.object({
  source: z.enum(["tenant", "settings"]),
  secret: z.string().optional().describe("Left out when it comes from the settings, which tenants may share."),
});

export type WebhookEvent = z.infer<typeof webhookEventSchema>;
export type Attempt = z.infer<typeof attemptSchema>;
export type DeliveryLog = z.infer<typeof deliveryLogSchema>;
export type WebhookSecret = z.infer<typeof webhookSecretSchema>;

/** The `webhook-id` of a job's or batch's one event. */
export function webhookIdOf(id: string): string {
  return `msg_${id}`;
}
