import type { MiddlewareHandler } from "hono";
import type { ApiEnv } from "../context.js";
import { problemResponse } from "../problem.js";

/** A process that is about to stop still serves, but sends load balancers and kept connections elsewhere. */
export const draining: MiddlewareHandler<ApiEnv> = async (c, next) => {
  const { isDraining } = c.var.services;
  if (isDraining() && c.req.path === "/readyz") {
    c.res = problemResponse({ code: "stopping", detail: "This process is about to stop." });
  } else await next();
  if (isDraining()) c.header("connection", "close");
};
