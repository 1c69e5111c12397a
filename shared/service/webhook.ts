import * as z from "zod";
import { type Batch, batchSchema, FINAL_STATES, type Job, jobSchema } from "./job.js";

const timestamp = z.iso.datetime();

/** As Standard Webhooks advises. */
const LARGEST_PAYLOAD = 20_000;

const omitted = z
  .array(z.enum(["notices", "jobs"]))
  .optional()
  .describe("Fields of `data` that were left out to keep the payload small. A `GET` has them.");

export const webhookEventSchema = z.union([
  z.object({
    type: z.enum(FINAL_STATES.map((state) => `job.${state}` as const)),
    timestamp,
    data: jobSchema.partial({ notices: true }),
    omitted,
  }),
  z.object({ type: z.literal("batch.completed"), timestamp, data: batchSchema.partial({ jobs: true }), omitted }),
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

/** The one event of a job or batch that has ended. */
export function eventOf(data: Job | Batch): WebhookEvent {
  const [kind, list] = "jobs" in data ? ["batch", "jobs"] : ["job", "notices"];
  const event = { type: `${kind}.${data.state}`, timestamp: data.finishedAt, data };
  const isSmall = Buffer.byteLength(JSON.stringify(event)) <= LARGEST_PAYLOAD;
  return (isSmall ? event : { ...event, data: { ...data, [list]: undefined }, omitted: [list] }) as WebhookEvent;
}

/** The `webhook-id` of a job's or batch's one event. */
export function webhookIdOf(id: string): string {
  return `msg_${id}`;
}
