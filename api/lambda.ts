/** The API on AWS Lambda, behind API Gateway, a function URL or a load balancer. Workers run elsewhere. */
import { type APIGatewayProxyResult, handle, type LambdaContext, type LambdaEvent } from "hono/aws-lambda";
import { createLog } from "../shared/service/log.js";
import { readSettings, SetupError } from "../shared/service/settings.js";
import { Changes } from "../shared/store/changes.js";
import { settled } from "../shared/store/connection.js";
import { openStore } from "../shared/store/store.js";
import { createApp } from "./app.js";
import { performInline } from "./intake/lanes.js";
import { Uploads } from "./intake/uploads.js";
import { problemResponse } from "./problem.js";

/** API Gateway waits 29 s for an answer. */
const LONGEST_HOLD_SECONDS = 25;
/** Lambda's 6 MB, less room for the headers. */
const LARGEST_RESPONSE = 6 * 2 ** 20 - 16_384;

type Handler = (event: LambdaEvent, context?: LambdaContext) => Promise<APIGatewayProxyResult>;

async function start(): Promise<Handler> {
  const settings = readSettings();
  if (settings.FAIRMATCH_API_KEYS.length === 0) throw new SetupError("On Lambda, FAIRMATCH_API_KEYS must be set.");
  const store = await openStore(settings, createLog(settings));
  const app = createApp({
    store,
    changes: new Changes(store.url),
    uploads: new Uploads(settings),
    perform: performInline,
    isDraining: () => false,
    closing: new AbortController().signal,
    longestHoldSeconds: LONGEST_HOLD_SECONDS,
  });
  const answer = handle(app) as Handler;
  return async (event, context) => {
    // The connection may have been closed while the process was frozen.
    await settled(store.redis);
    const result = await answer(event, context);
    return Buffer.byteLength(JSON.stringify(result)) <= LARGEST_RESPONSE ? result : tooLarge(result);
  };
}

/** Lambda would answer with a bare 502. */
async function tooLarge(result: APIGatewayProxyResult): Promise<APIGatewayProxyResult> {
  const detail = "Lambda sends at most 6 MB. Ask for JSON with `Accept-Encoding: gzip`, or use the Node entry.";
  const response = problemResponse({ code: "response_too_large", detail });
  const type = response.headers.get("content-type") as string;
  return {
    statusCode: response.status,
    body: await response.text(),
    isBase64Encoded: false,
    ...(result.headers ? { headers: { "content-type": type } } : { multiValueHeaders: { "content-type": [type] } }),
  };
}

let started: Promise<Handler> | undefined;

export const handler: Handler = async (event, context) => {
  started ??= start();
  return (await started)(event, context);
};
