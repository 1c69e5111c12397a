import type { ProblemDetails } from "../../shared/service/problem.js";
import type { Store } from "../../shared/store/store.js";
import { takesGzip } from "../gzip.js";
import { problemResponse } from "../problem.js";
import { type App, methodsAt } from "../routes/route.js";
import { frontOf, type LambdaEvent, type LambdaResult } from "./event.js";
import { isMangled, requestOf } from "./request.js";
import { largestBodyBytes, resultOf } from "./result.js";
import { thaw } from "./thaw.js";
import type { Time } from "./time.js";

export interface Api {
  app: App;
  store: Store;
}

const MANGLED = "API Gateway took a binary body for text, and altered it. Set the REST API's binaryMediaTypes to */*.";

/** Passes an event through the app. Throws a `Problem` if it is no request. */
export async function answer({ app, store }: Api, event: LambdaEvent, time: Time): Promise<LambdaResult> {
  const { request, basePath } = requestOf(event, (path) => methodsAt(app, path).length > 0, time.signal);
  if (new URL(request.url).pathname !== "/healthz") await thaw(store.redis);
  const bindings = { basePath, holdUntil: time.holdUntil, largestBodyBytes: largestBodyBytes(event) };
  let response = await app.fetch(request, bindings);
  const location = response.headers.get("location");
  if (location?.startsWith("/")) response.headers.set("location", basePath + location);
  // Only a guess, since a table may hold the replacement character: so it refuses nothing by itself.
  if (isMangled(event, request) && response.status !== 401) {
    store.log.warn(MANGLED);
    if (response.status === 400 || response.status === 422) {
      const { detail } = (await response.json()) as ProblemDetails;
      response = problemResponse({ code: "malformed_body", detail: `${MANGLED} As it arrived: ${detail}` });
    }
  }
  const result = await resultOf(event, response, takesGzip(request));
  const isAtRisk = frontOf(event) === "rest" && result.isBase64Encoded && response.headers.has("content-encoding");
  if (!isAtRisk || !store.bucket) return result;
  // A download that is too large as text is sure to arrive only from the bucket.
  return resultOf(event, await app.fetch(request, { ...bindings, largestBodyBytes: 0 }));
}
