/** Puts a response in a form, and a size, that the event's front will pass on. */
import { isUtf8 } from "node:buffer";
import { STATUS_CODES } from "node:http";
import { gunzipSync, gzipSync } from "node:zlib";
import { problemResponse } from "../problem.js";
import { frontOf, type LambdaEvent, type LambdaResult } from "./event.js";

/** On a result, as JSON. Beyond it the caller would get a bare 502. */
const LIMITS = {
  lambda: { bytes: 6 * 2 ** 20, rule: "Lambda sends at most 6 MB" },
  balancer: { bytes: 1_000_000, rule: "A load balancer takes at most 1 MB from Lambda" },
};
const HEADER_BYTES = 16_384;
/** JSON, CSV and scripts seldom shrink by more. */
const BEST_GZIP_RATIO = 20;
const TEXT_TYPE = /^text\/|[/+](json|xml)\b/;

const limitOf = (event: LambdaEvent): typeof LIMITS.lambda =>
  LIMITS[frontOf(event) === "balancer" ? "balancer" : "lambda"];
const roomOf = (event: LambdaEvent): number => limitOf(event).bytes - HEADER_BYTES;

/** Whatever its content, so many bytes pass in base64. */
export function largestBodyBytes(event: LambdaEvent): number {
  return Math.floor(roomOf(event) / 4) * 3;
}

/** Text is preferred, since a REST API passes nothing else unless it is set up to, and its events do not tell. */
export async function resultOf(event: LambdaEvent, response: Response, takesGzip = false): Promise<LambdaResult> {
  const { status } = response;
  const headers = Object.fromEntries(response.headers);
  const bytes = Buffer.from(await response.arrayBuffer());
  const { "content-encoding": encoding, "content-length": _, ...ofContent } = headers;
  if (bytes.length === 0) return framed(event, status, headers, "");

  const isText = TEXT_TYPE.test(headers["content-type"] ?? "");
  const unpacks = encoding === "gzip" && frontOf(event) === "rest";
  const text = isText && (unpacks || !encoding) && fittingText(bytes, unpacks, roomOf(event));
  if (text) return framed(event, status, ofContent, text);

  const most = largestBodyBytes(event);
  if (bytes.length <= most) return framed(event, status, headers, bytes);
  const packed = isText && !encoding && takesGzip && bytes.length <= most * BEST_GZIP_RATIO && gzipSync(bytes);
  if (packed && packed.length <= most) {
    return framed(event, status, { ...ofContent, "content-encoding": "gzip", vary: "accept-encoding" }, packed);
  }
  const orGzip = isText && !takesGzip ? "ask with `Accept-Encoding: gzip`, " : "";
  const cures = `${orGzip}ask for less, or set FAIRMATCH_S3_URL, with which results and instances come from a bucket`;
  const detail = `${limitOf(event).rule}. For this answer, ${cures}.`;
  return resultOf(event, problemResponse({ code: "response_too_large", detail }));
}

/** The bytes as text, if they are that and take no more than `room` once escaped. */
function fittingText(bytes: Buffer, isPacked: boolean, room: number): string | undefined {
  let plain = bytes;
  try {
    if (isPacked) plain = gunzipSync(bytes, { maxOutputLength: room });
  } catch {
    return undefined;
  }
  const text = plain.length <= room && isUtf8(plain) ? plain.toString() : undefined;
  return text && Buffer.byteLength(JSON.stringify(text)) <= room ? text : undefined;
}

function framed(
  event: LambdaEvent,
  statusCode: number,
  headers: Record<string, string>,
  body: string | Buffer,
): LambdaResult {
  const lists = Object.entries(headers).map(([name, value]) => [name, [value]]);
  // API Gateway refuses a field that it does not know.
  const isDescribed = ["balancer", "lattice"].includes(frontOf(event));
  return {
    statusCode,
    ...(isDescribed && { statusDescription: `${statusCode} ${STATUS_CODES[statusCode]}` }),
    ...(event.multiValueHeaders ? { multiValueHeaders: Object.fromEntries(lists) } : { headers }),
    body: typeof body === "string" ? body : body.toString("base64"),
    isBase64Encoded: typeof body !== "string",
  };
}
