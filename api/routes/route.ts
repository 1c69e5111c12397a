import type { OpenAPIHono, RouteConfig } from "@hono/zod-openapi";
import * as z from "zod";
import { schemaIssues } from "../../shared/schema-issues.js";
import { problemSchema } from "../../shared/service/problem.js";
import type { ApiContext, ApiEnv } from "../context.js";
import { type ProblemCode, problemWith, STATUS_OF } from "../problem.js";

export type App = OpenAPIHono<ApiEnv>;
type Responses = RouteConfig["responses"];

export interface Route<Query extends z.ZodObject> {
  operationId: string;
  method: "get" | "post" | "put" | "delete";
  path: string;
  tag: string;
  summary: string;
  query?: Query;
  /** For the document only: a large body must not be parsed on the event loop, so handlers pass it on unread. */
  request?: Pick<NonNullable<RouteConfig["request"]>, "body" | "headers">;
  responses: Responses;
  /** Beside those that any route under `/v1` may give. */
  problems?: ProblemCode[];
}

const EVERYWHERE: ProblemCode[] = [
  "unauthorized",
  "cross_site_request",
  "rate_limited",
  "internal_error",
  "storage_unavailable",
];

export function json(description: string, schema: z.ZodType): Responses[string] {
  return { description, content: { "application/json": { schema } } };
}

/** Adds a route to the app and to its OpenAPI document. The handler gets the checked query. */
export function route<Query extends z.ZodObject>(
  app: App,
  { tag, query, request, responses, problems = [], ...head }: Route<Query>,
  handle: (c: ApiContext, query: z.output<Query>) => Response | Promise<Response>,
): void {
  const hasId = head.path.includes("{id}");
  const isOpen = !head.path.startsWith("/v1/");
  const codes = [...problems, ...(isOpen ? [] : EVERYWHERE)];
  if (hasId) codes.push("not_found");
  if (query) codes.push("invalid_parameter");
  app.openAPIRegistry.registerPath({
    ...head,
    tags: [tag],
    security: isOpen ? [] : [{ apiKey: [] }, {}],
    request: { ...request, query, params: hasId ? z.object({ id: z.string() }) : undefined },
    responses: { ...responses, ...problemResponses([...new Set(codes)]) },
  });
  app.on(head.method, head.path.replace("{id}", ":id"), (c) => {
    const given = Object.fromEntries(Object.entries(c.req.query()).filter(([, value]) => value !== ""));
    const parsed = query?.safeParse(given);
    if (query && !parsed?.success) throw problemWith("invalid_parameter", schemaIssues(query, given));
    return handle(c, parsed?.data as z.output<Query>);
  });
}

/** Those for which the path is a route. */
export function methodsAt({ router }: App, path: string): string[] {
  const isRoute = (method: string): boolean => router.match(method, path)[0].some(([[, own]]) => own.method === method);
  return ["GET", "POST", "PUT", "DELETE"].filter(isRoute);
}

function problemResponses(codes: ProblemCode[]): Responses {
  const responses: Responses = {};
  for (const status of new Set(codes.map((code) => STATUS_OF[code]))) {
    const description = codes.flatMap((code) => (STATUS_OF[code] === status ? `\`${code}\`` : [])).join(", ");
    responses[status] = { description, content: { "application/problem+json": { schema: problemSchema } } };
  }
  return responses;
}
