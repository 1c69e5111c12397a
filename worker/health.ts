import { createServer } from "node:http";
import { listen } from "../shared/service/listen.js";
import type { RunningWorker } from "./worker.js";

/** Answers `/healthz` while the worker's loop turns, and `/readyz` while Redis is there too. Returns the URL. */
export function serveHealth(worker: RunningWorker, host: string, port: number): Promise<string> {
  const server = createServer(({ url }, response) => {
    const healthy = url === "/healthz" || worker.store.redis.status === "ready";
    const known = url === "/healthz" || url === "/readyz";
    response.writeHead(known ? (healthy ? 200 : 503) : 404).end();
  });
  return listen(server.unref(), host, port);
}
