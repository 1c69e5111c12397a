import * as z from "zod";
import { reply } from "../../shared/store/connection.js";
import type { Metrics } from "../metrics.js";
import { type App, json, route } from "./route.js";

export function operationRoutes(app: App, metrics: Metrics): void {
  const open = { method: "get", tag: "Operations" } as const;
  const responses = { 200: json("It is.", z.object({ status: z.literal("ok") })) };
  route(app, { ...open, operationId: "health", path: "/healthz", summary: "Is the process alive?", responses }, (c) =>
    c.json({ status: "ok" }),
  );
  route(
    app,
    {
      ...open,
      operationId: "ready",
      path: "/readyz",
      summary: "Is Redis there?",
      responses,
      problems: ["storage_unavailable"],
    },
    async (c) => {
      await reply(c.var.services.store.redis.ping());
      return c.json({ status: "ok" });
    },
  );
  route(
    app,
    {
      ...open,
      operationId: "metrics",
      path: "/metrics",
      summary: "Metrics for Prometheus",
      responses: { 200: { description: "The metrics.", content: { "text/plain": { schema: z.string() } } } },
    },
    metrics.scrape,
  );
}
