import { OpenAPIHono } from "@hono/zod-openapi";
import { BlobGone } from "../shared/store/blobs/read.js";
import { StoreError } from "../shared/store/connection.js";
import { consoleRoutes } from "./console/routes.js";
import type { ApiContext, ApiEnv, Services } from "./context.js";
import { createMetrics } from "./metrics.js";
import { access } from "./middleware/access.js";
import { draining } from "./middleware/draining.js";
import { rateLimit } from "./middleware/rate-limit.js";
import { waking } from "./middleware/waking.js";
import { problemResponse, type Refusal, refusalOf } from "./problem.js";
import { batchRoutes } from "./routes/batches.js";
import { downloadRoutes } from "./routes/downloads.js";
import { eventRoutes } from "./routes/events.js";
import { jobRoutes } from "./routes/jobs.js";
import { operationRoutes } from "./routes/operations.js";
import { previewRoutes } from "./routes/preview.js";
import { referenceRoutes } from "./routes/reference.js";
import { rerunRoutes } from "./routes/rerun.js";
import { type App, methodsAt } from "./routes/route.js";
import { submitRoutes } from "./routes/submit.js";
import { uploadRoutes } from "./routes/uploads.js";
import { webhookRoutes } from "./routes/webhooks.js";
import { whyNotRoutes } from "./routes/why-not.js";

export function createApp(services: Services): App {
  const app = new OpenAPIHono<ApiEnv>();
  const metrics = createMetrics(services.store);
  app.use(metrics.observe, (c, next) => {
    c.set("services", services);
    c.header("x-content-type-options", "nosniff");
    return next();
  });
  app.use(draining);
  app.use("/v1/*", access(services.store.settings), rateLimit, waking, (c, next) => {
    c.header("cache-control", "no-store");
    return next();
  });

  for (const add of [submitRoutes, jobRoutes, downloadRoutes, eventRoutes, batchRoutes, webhookRoutes]) add(app);
  rerunRoutes(app);
  whyNotRoutes(app);
  uploadRoutes(app);
  previewRoutes(app);
  operationRoutes(app, metrics);
  referenceRoutes(app);
  app.route("/", consoleRoutes());

  app.notFound((c) => noRoute(app, c));
  app.onError((error, c) => problemResponse(refusalOf(error) ?? serverFault(error, c)));
  return app;
}

function noRoute(app: App, c: ApiContext): Response {
  const allow = methodsAt(app, c.req.path).join(", ").replace("GET", "GET, HEAD");
  if (!allow) return problemResponse({ code: "not_found", detail: "There is no such route. /docs lists them." });
  const response = problemResponse({ code: "method_not_allowed", detail: `This route takes ${allow}.` });
  response.headers.set("allow", allow);
  return response;
}

function serverFault(error: Error, c: ApiContext): Refusal {
  const { log } = c.var.services.store;
  if (error instanceof BlobGone) return { code: "expired", detail: error.message };
  if (!(error instanceof StoreError)) {
    log.error({ error }, "a request failed");
    return { code: "internal_error", detail: "The server failed. Its log says where." };
  }
  const isFull = error.code === "storage_full";
  if (isFull) log.warn("a request was refused: Redis is full");
  const advice = isFull ? "Delete jobs that have ended, or wait for them to expire." : "Try again shortly.";
  return { code: error.code, detail: `${error.message}. ${advice}`, retryAfterSeconds: isFull ? 30 : 2 };
}
