import { Problem } from "../problem.js";
import { type Fields, frontOf, type LambdaEvent } from "./event.js";
import { type IsRoute, splitPath } from "./path.js";

const GZIP_FIRST_BYTE = 0x1f;

/** The request that an event stands for, with the path of its route. Throws a `Problem` if there is none. */
export function requestOf(
  event: LambdaEvent,
  isRoute: IsRoute,
  signal: AbortSignal,
): { request: Request; basePath: string } {
  const { requestContext } = event;
  const target = event.rawPath ?? event.path;
  const method = requestContext?.http?.method ?? event.httpMethod ?? event.method;
  if (typeof target !== "string" || !method) {
    const fronts = "a function URL, API Gateway's proxy integration, a load balancer or VPC Lattice (V2)";
    throw new Problem("invalid_parameter", `The event is not an HTTP request from ${fronts}.`);
  }
  // VPC Lattice leaves the query in the path.
  const [path, query = queryOf(event)] = target.split(/\?(.*)/s);
  const { basePath, route } = splitPath(event, path, isRoute);
  try {
    const headers = headersOf(event);
    const scheme = headers.get("x-forwarded-proto") === "http" ? "http" : "https";
    const url = new URL(`${scheme}://${requestContext?.domainName ?? headers.get("host") ?? "localhost"}`);
    Object.assign(url, { pathname: route, search: query });
    const body = method === "GET" || method === "HEAD" ? undefined : bodyOf(event, headers);
    return { request: new Request(url, { method, headers, body, signal }), basePath };
  } catch {
    throw new Problem("invalid_parameter", "The request's method, its host or one of its headers is malformed.");
  }
}

/** Whether a REST API took gzip or a form's file for UTF-8, and so replaced bytes of it. */
export function isMangled(event: LambdaEvent, { headers }: Request): boolean {
  const { body, isBase64Encoded } = event;
  if (frontOf(event) !== "rest" || isBase64Encoded || !body?.includes("\ufffd")) return false;
  return body.charCodeAt(0) === GZIP_FIRST_BYTE || /^multipart\//i.test(headers.get("content-type") ?? "");
}

function pairsOf(fields?: Fields | null): [string, string][] {
  return Object.entries(fields ?? {}).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): [string, string] => [name, value]),
  );
}

function queryOf(event: LambdaEvent): string {
  if (event.rawQueryString !== undefined) return event.rawQueryString;
  const pairs = pairsOf(event.multiValueQueryStringParameters ?? event.queryStringParameters);
  // A load balancer alone leaves the caller's escapes in place.
  return frontOf(event) === "balancer"
    ? pairs.map((pair) => pair.join("=")).join("&")
    : `${new URLSearchParams(pairs)}`;
}

function headersOf(event: LambdaEvent): Headers {
  const headers = new Headers();
  // A header holds only bytes. Idempotency keys are stored as they are escaped here.
  const ascii = (value: string): string => (/\P{ASCII}/u.test(value) ? encodeURIComponent(value) : value);
  for (const [name, value] of pairsOf(event.multiValueHeaders)) headers.append(name, ascii(value));
  const single = pairsOf(event.headers).filter(([name]) => !headers.has(name));
  for (const [name, value] of single) headers.append(name, ascii(value));
  return headers;
}

/** Also makes the headers true of it. */
function bodyOf(event: LambdaEvent, headers: Headers): Buffer | undefined {
  if (!event.body) return undefined;
  const body = Buffer.from(event.body, event.isBase64Encoded ? "base64" : "utf8");
  headers.set("content-length", `${body.length}`);
  // A REST API may unpack a body, and leave its header.
  if (frontOf(event) === "rest" && body[0] !== GZIP_FIRST_BYTE) headers.delete("content-encoding");
  return body;
}
