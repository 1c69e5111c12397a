import * as z from "zod";
import { readinessOf } from "../../shared/store/readiness.js";
import type { Metrics } from "../metrics.js";
import { Problem } from "../problem.js";
import { type App, json, route } from "./route.js";

export function operationRoutes(app: App, metrics: Metrics): void {
  const open = { method: "get", tag: "Operations" } as const;
  const ok = z.object({ status: z.literal("ok") });
  const responses = { 200: json("It is.", ok) };
  const warnings = z.array(z.string()).optional().describe("What is unwise in the set-up, and how to mend it.");
  route(app, { ...open, operationId: "health", path: "/healthz", summary: "Is the process alive?", responses }, (c) =>
    c.json({ status: "ok" }),
  );
  route(
    app,
    {
      ...open,
      operationId: "ready",
      path: "/readyz",
      summary: "Are Redis and any bucket there, and set up so that the service can work?",
      responses: { 200: json("It is.", ok.extend({ warnings })) },
      problems: ["storage_unavailable"],
    },
    async (c) => {
      const readiness = await readinessOf(c.var.services.store);
      if ("fault" in readiness) throw new Problem("storage_unavailable", readiness.fault);
      return c.json(readiness);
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
