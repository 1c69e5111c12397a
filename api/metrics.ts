import type { MiddlewareHandler } from "hono";
import { routePath } from "hono/route";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { FINAL_STATES } from "../shared/service/job.js";
import { readBacklog, readTotals } from "../shared/store/load.js";
import type { Store } from "../shared/store/store.js";
import type { ApiEnv } from "./context.js";

export interface Metrics {
  /** Times and logs each request. */
  observe: MiddlewareHandler<ApiEnv>;
  scrape: () => Promise<Response>;
}

export function createMetrics(store: Store): Metrics {
  const ownRegistry = new Registry();
  collectDefaultMetrics({ register: ownRegistry });
  const requests = new Histogram({
    name: "fairmatch_http_request_duration_seconds",
    help: "Time until the response's headers, on this process, less any that the caller asked to wait.",
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300],
    labelNames: ["method", "route", "status"],
    registers: [ownRegistry],
  });
  return {
    observe: async (c, next) => {
      const start = performance.now();
      await next();
      // The route's pattern, never the path: that is the caller's own text, and of unbounded variety.
      const labels = { method: c.req.method, route: routePath(c, -1), status: c.res.status };
      const seconds = (performance.now() - start) / 1000 - (c.var.heldSeconds ?? 0);
      requests.observe(labels, seconds);
      store.log.debug({ ...labels, seconds }, "request");
    },
    scrape: async () => {
      const registry = Registry.merge([ownRegistry, await serviceRegistry(store)]);
      return new Response(await registry.metrics(), { headers: { "content-type": registry.contentType } });
    },
  };
}

/** Figures for the whole service. They are kept in Redis, and so outlive workers that scale to zero. */
async function serviceRegistry(store: Store): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, value: number): void =>
    new Gauge({ name: `fairmatch_${name}`, help, registers: [registry] }).set(value);
  const figures = await Promise.all([readBacklog(store), readTotals(store)]).catch(() => undefined);
  gauge("redis_up", "Whether this process can reach Redis.", figures ? 1 : 0);
  if (!figures) return registry;

  const [backlog, totals] = figures;
  const counter = (name: string, help: string, total: string, label?: [string, readonly string[]]): void => {
    const [labelName, values] = label ?? [];
    const labelNames = labelName ? [labelName] : [];
    const metric = new Counter({ name: `fairmatch_${name}_total`, help, labelNames, registers: [registry] });
    if (!values) metric.inc(Number(totals[total] ?? 0));
    for (const value of values ?? []) metric.labels(value).inc(Number(totals[`${total}:${value}`] ?? 0));
  };
  gauge("jobs_queued", "Jobs waiting for a worker.", backlog.queued);
  gauge("jobs_running", "Jobs being solved.", backlog.running.size);
  gauge("webhooks_pending", "Webhooks with an attempt to come.", backlog.webhooks);
  counter("jobs_accepted", "Jobs accepted.", "accepted");
  counter("jobs_ended", "Jobs ended, by final state.", "jobs", ["state", FINAL_STATES]);
  counter("job_crashes", "Attempts cut short by the death of a solver or worker.", "crashes");
  counter("solve_seconds", "Time that jobs' last attempts took.", "solveSeconds");
  counter("webhook_attempts", "Webhook attempts.", "webhooks", ["outcome", ["delivered", "retried", "failed"]]);
  return registry;
}
