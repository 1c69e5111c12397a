import * as z from "zod";
import { deliveryLogSchema, webhookEventSchema, webhookSecretSchema } from "../../shared/service/webhook.js";
import { readDeliveryLog, resend } from "../../shared/store/deliveries.js";
import type { Kind } from "../../shared/store/keys.js";
import { MOST_EARLIER_SECRETS, rotateSecret, showSecret } from "../../shared/store/secrets.js";
import type { ApiContext } from "../context.js";
import { Problem } from "../problem.js";
import { idempotencyHeaders, idempotencyKeyOf } from "./idempotency.js";
import { type App, json, route } from "./route.js";
import { PATH_OF, subjectOf } from "./subject.js";

const tag = "Webhooks";

const rotationQuery = z.object({
  overlapSeconds: z.coerce
    .number()
    .min(0)
    .max(2_592_000)
    .default(86_400)
    .describe("How long the secret before goes on signing beside the new one. 0 revokes all earlier secrets at once."),
});

const signatureHeaders = z.object({
  "webhook-id": z.string().describe("The same on every attempt at an event: use it to ignore repeats."),
  "webhook-timestamp": z.string().regex(/^\d+$/).describe("When this attempt was made, in seconds since 1970."),
  "webhook-signature": z
    .string()
    .describe("For each secret in force, `v1,` and the base64 HMAC-SHA256 of `id.timestamp.body`, parted by spaces."),
});

export function webhookRoutes(app: App): void {
  deliveryRoutes(app, "job", "Job");
  deliveryRoutes(app, "batch", "Batch");
  route(
    app,
    {
      operationId: "getWebhookSecret",
      method: "get",
      path: "/v1/webhook-secret",
      tag,
      summary: "Get the secret that signs this tenant's webhooks",
      responses: { 200: json("The secret, or where it is set.", webhookSecretSchema) },
    },
    async (c) => c.json(await showSecret(c.var.services.store, c.var.tenant)),
  );
  route(
    app,
    {
      operationId: "rotateWebhookSecret",
      method: "post",
      path: "/v1/webhook-secret/rotate",
      tag,
      summary: "Give this tenant a new secret of its own",
      query: rotationQuery,
      request: { headers: idempotencyHeaders },
      responses: { 200: json("The new secret.", webhookSecretSchema) },
      problems: ["idempotency_key_reused", "limit_exceeded"],
    },
    (c, { overlapSeconds }) => rotate(c, overlapSeconds),
  );
  app.openAPIRegistry.registerWebhook({
    method: "post",
    path: "ended",
    tags: [tag],
    summary: "A job or batch has ended. Signed as Standard Webhooks describes.",
    request: { headers: signatureHeaders, body: { content: { "application/json": { schema: webhookEventSchema } } } },
    responses: {
      "2XX": { description: "Received." },
      410: { description: "Do not try again, nor call this URL for a day." },
      default: { description: "Try again, and no sooner than a `Retry-After` asks." },
    },
  });
}

async function rotate(c: ApiContext, overlapSeconds: number): Promise<Response> {
  const rotation = await rotateSecret(c.var.services.store, c.var.tenant, overlapSeconds, idempotencyKeyOf(c));
  if (rotation.outcome === "key_reused") {
    throw new Problem("idempotency_key_reused", "This Idempotency-Key was used with another overlapSeconds.");
  }
  if (rotation.outcome === "too_many") {
    const remedy = "Wait for an overlap to end, or revoke them all with overlapSeconds=0.";
    throw new Problem(
      "limit_exceeded",
      `${MOST_EARLIER_SECRETS} earlier secrets still sign, and no more may. ${remedy}`,
    );
  }
  if (rotation.outcome === "replayed") c.header("idempotent-replayed", "true");
  return c.json({ source: "tenant", secret: rotation.secret });
}

function deliveryRoutes(app: App, kind: Kind, name: string): void {
  const path = `${PATH_OF[kind]}/{id}/deliveries`;
  route(
    app,
    {
      operationId: `list${name}Deliveries`,
      method: "get",
      path,
      tag,
      summary: `List the attempts at a ${kind}'s webhook`,
      responses: { 200: json("The attempts.", deliveryLogSchema) },
    },
    async (c) => c.json(await readDeliveryLog(c.var.services.store, await subjectOf(c, kind))),
  );
  route(
    app,
    {
      operationId: `resend${name}Webhook`,
      method: "post",
      path,
      tag,
      summary: `Send a ${kind}'s webhook again`,
      responses: { 202: json("It is queued.", deliveryLogSchema) },
      problems: ["nothing_to_deliver"],
    },
    async (c) => {
      const { store } = c.var.services;
      const { id, delivery, finishedAt } = await subjectOf(c, kind);
      if (!delivery) throw new Problem("nothing_to_deliver", `The ${kind} has no webhook.`);
      if (!finishedAt) throw new Problem("nothing_to_deliver", `The ${kind} has not ended.`);
      await resend(store, id);
      return c.json(await readDeliveryLog(store, await subjectOf(c, kind)), 202);
    },
  );
}
