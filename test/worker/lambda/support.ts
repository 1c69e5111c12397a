import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { builtFile } from "../../../shared/built-file.js";
import { listen } from "../../../shared/service/listen.js";
import { startFunction } from "../../support/lambda.js";
import type { Env } from "../../support/processes.js";
import { WEBHOOK_SECRET } from "../../support/service.js";

/** What EventBridge sends for a schedule. */
export const SCHEDULED = {
  version: "0",
  id: "00000000-0000-4000-8000-000000000000",
  "detail-type": "Scheduled Event",
  source: "aws.events",
  account: "123456789012",
  time: "2026-01-01T00:00:00Z",
  region: "us-east-1",
  resources: ["arn:aws:events:us-east-1:123456789012:rule/fairmatch"],
  detail: {},
};

/** One of the two handlers, which ends with the test. */
export async function ownFunction(part: "api" | "worker", env: Env) {
  const settings = { FAIRMATCH_WEBHOOK_SECRET: WEBHOOK_SECRET, FAIRMATCH_WEBHOOK_ALLOW: "127.0.0.1", ...env };
  const fn = await startFunction(builtFile(`${part}/lambda.js`), settings);
  onTestFinished(fn.stop);
  return fn;
}

/** Where the SDK's asynchronous invocations of the worker arrive, in place of AWS. `env` leads there. */
export async function startInvoker() {
  const invoker = { calls: 0, status: 202, onCall: (): unknown => undefined, env: {} as Env };
  const server = createServer((request, response) => {
    const { url, headers } = request.resume();
    const isSigned = /^AWS4-HMAC-SHA256 .*\/lambda\/aws4_request/.test(`${headers.authorization}`);
    const isOurs = url === "/2015-03-31/functions/solver/invocations" && headers["x-amz-invocation-type"] === "Event";
    response.writeHead(isSigned && isOurs ? invoker.status : 404).end();
    if (response.statusCode !== 202) return;
    invoker.calls++;
    invoker.onCall();
  });
  invoker.env = {
    AWS_ENDPOINT_URL_LAMBDA: await listen(server, "127.0.0.1", 0),
    FAIRMATCH_WORKER_FUNCTION: "solver",
    AWS_REGION: "us-east-1",
    AWS_ACCESS_KEY_ID: "made-up",
    AWS_SECRET_ACCESS_KEY: "made-up",
  };
  onTestFinished(() => server.close().closeAllConnections());
  return invoker;
}
