import type { MiddlewareHandler } from "hono";
import { wakeIfOwed } from "../../shared/store/wake.js";
import type { ApiEnv } from "../context.js";

/** Any change may leave work for a worker: a job, a webhook, or objects to erase. */
export const waking: MiddlewareHandler<ApiEnv> = async (c, next) => {
  await next();
  if (["POST", "DELETE"].includes(c.req.method) && c.res.ok)
    await wakeIfOwed(c.var.services.store, "startable", "webhooks", "erasures");
};
