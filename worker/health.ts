import { createServer } from "node:http";
import { listen } from "../shared/service/listen.js";
import type { ProblemDetails } from "../shared/service/problem.js";
import { readinessOf } from "../shared/store/readiness.js";
import type { RunningWorker } from "./worker.js";

/** Answers `/healthz` while the worker's loop turns, and `/readyz` as the API does. Returns the URL. */
export function serveHealth(worker: RunningWorker, host: string, port: number): Promise<string> {
  const server = createServer(async ({ url }, response) => {
    if (url !== "/healthz" && url !== "/readyz") return void response.writeHead(404).end();
    const readiness = url === "/readyz" ? await readinessOf(worker.store) : ({ status: "ok" } as const);
    if (!("fault" in readiness)) {
      return void response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(readiness));
    }
    const problem: ProblemDetails = {
      type: "about:blank",
      title: "Service Unavailable",
      status: 503,
      code: "storage_unavailable",
      detail: readiness.fault,
    };
    response.writeHead(503, { "content-type": "application/problem+json" }).end(JSON.stringify(problem));
  });
  return listen(server.unref(), host, port);
}
