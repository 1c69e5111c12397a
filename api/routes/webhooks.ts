import * as z from "zod";
import { deliveryLogSchema, webhookEventSchema, webhookSecretSchema } from "../../shared/service/webhook.js";
import { readDeliveryLog, resend } from "../../shared/store/deliveries.js";
import type { Kind } from "../../shared/store/keys.js";
import { rotateSecret, showSecret } from "../../shared/store/secrets.js";
import { Problem } from "../problem.js";
import { type App, json, route } from "./route.js";
import { PATH_OF, subjectOf } from "./subject.js";

const tag = "Webhooks";

const rotationQuery = z.object({
  overlapSeconds: z.coerce
    .number()
    .min(0)
    .max(2_592_000)
    .default(86_400)
    .describe("How long the secret before goes on signing beside the new one."),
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
      responses: { 200: json("The new secret.", webhookSecretSchema) },
    },
    async (c, { overlapSeconds }) => c.json(await rotateSecret(c.var.services.store, c.var.tenant, overlapSeconds)),
  );
  app.openAPIRegistry.registerWebhook({
    method: "post",
    path: "ended",
    tags: [tag],
    summary: "A job or batch has ended. Signed as Standard Webhooks describes.",
    request: { body: { content: { "application/json": { schema: webhookEventSchema } } } },
    responses: { "2XX": { description: "Received." }, 410: { description: "Do not try again." } },
  });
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
