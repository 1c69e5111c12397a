import type { MiddlewareHandler } from "hono";
import { countRequest } from "../../shared/store/load.js";
import type { ApiEnv } from "../context.js";
import { Problem } from "../problem.js";

/** The first use of Redis in a request: during an outage, it gives the 503 before any body is read. */
export const rateLimit: MiddlewareHandler<ApiEnv> = async (c, next) => {
  const { store } = c.var.services;
  const most = store.settings.FAIRMATCH_REQUESTS_PER_MINUTE;
  const [requests, millisecondsLeft] = await countRequest(store, c.var.tenant);
  if (requests > most) {
    const retryAfterSeconds = Math.max(1, Math.ceil(millisecondsLeft / 1000));
    throw new Problem("rate_limited", `At most ${most} requests a minute are allowed.`, { retryAfterSeconds });
  }
  await next();
};
