/** The events that AWS's fronts make of an HTTP request, as their documentation gives them. */
import { randomUUID } from "node:crypto";

export interface HttpRequest {
  method?: string;
  /** With its query, and without a stage. */
  path: string;
  /** A list is a header that is sent several times. */
  headers?: Record<string, string | string[] | undefined>;
  body?: Uint8Array | string;
}

export interface Shape {
  eventOf: (request: HttpRequest) => object;
  /** What stands before the path in a caller's URL. */
  prefix: string;
  /** The front's own limit on a request's body, as the event holds it, and on the answer's JSON. */
  mostBytes?: number;
  /** The front gives up on an answer after so long. */
  mostSeconds?: number;
  /** The fields of an answer from which the front takes headers. */
  headerFields: ("headers" | "multiValueHeaders")[];
  /** It passes base64 on as it is. */
  textOnly?: boolean;
}

const ACCOUNT = "123456789012";
const GATEWAY_HOST = "abcdef1234.execute-api.us-east-1.amazonaws.com";
const TEXT_TYPE = /^(text\/|application\/(json|javascript|xml)\b)/;

type Lists = Record<string, string[]>;

const lastOf = (lists: Lists) => Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, list.at(-1)]));
const joined = (lists: Lists) => Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, list.join()]));

function listsOf(pairs: Iterable<string[]>) {
  const lists: Lists = {};
  for (const [name, value = ""] of pairs) lists[name] = [...(lists[name] ?? []), value];
  return lists;
}

/** `isBinary` by default: whatever is encoded, or is not of a type of text. */
function partsOf({ method, path, headers = {}, body = "" }: HttpRequest, host: string, isBinary?: boolean) {
  const sent = Object.entries({ host, "x-forwarded-for": "192.0.2.1", "x-forwarded-proto": "https", ...headers });
  const lists = listsOf(sent.flatMap(([name, values = []]) => [values].flat().map((one) => [name.toLowerCase(), one])));
  const isText = TEXT_TYPE.test(`${lists["content-type"]}`) && !lists["content-encoding"];
  const isBase64Encoded = body.length > 0 && (isBinary ?? !isText);
  const [, pathname, query] = /^([^?]*)\??(.*)$/s.exec(path) as string[];
  return {
    method: method ?? (body.length > 0 ? "POST" : "GET"),
    pathname,
    query,
    parameters: listsOf(new URLSearchParams(query)),
    headers: lists,
    content: { body: Buffer.from(body).toString(isBase64Encoded ? "base64" : "utf8"), isBase64Encoded },
  };
}

const contextOf = (domainName: string, stage: string) => ({
  accountId: ACCOUNT,
  apiId: "abcdef1234",
  domainName,
  domainPrefix: domainName.split(".")[0],
  requestId: randomUUID(),
  stage,
});

/** An HTTP API, with payload format 2.0. */
export function httpApi(stage = "$default", host = GATEWAY_HOST): Shape {
  const prefix = stage === "$default" ? "" : `/${stage}`;
  const eventOf = (request: HttpRequest) => {
    const { method, pathname, query, parameters, headers, content } = partsOf(request, host);
    const path = prefix + pathname;
    return {
      version: "2.0",
      routeKey: "$default",
      rawPath: path,
      rawQueryString: query,
      headers: joined(headers),
      ...(query && { queryStringParameters: joined(parameters) }),
      requestContext: {
        ...contextOf(host, stage),
        http: { method, path, protocol: "HTTP/1.1", sourceIp: "192.0.2.1", userAgent: "test" },
        routeKey: "$default",
        timeEpoch: Date.now(),
      },
      ...(content.body ? content : { isBase64Encoded: false }),
    };
  };
  return { eventOf, prefix, mostSeconds: 30, headerFields: ["headers"] };
}

export function functionUrl(): Shape {
  return { ...httpApi("$default", "abcdef1234.lambda-url.us-east-1.on.aws"), mostSeconds: undefined };
}

/** A REST API with a `{proxy+}` resource. `binary`: its `binaryMediaTypes` cover all types. */
export function restApi({ stage = "prod", binary = true } = {}): Shape {
  const prefix = `/${stage}`;
  const eventOf = (request: HttpRequest) => {
    const { method, pathname, query, parameters, headers, content } = partsOf(request, GATEWAY_HOST, binary);
    const resource = pathname === "/" ? "/" : "/{proxy+}";
    // It keeps the case in which the caller wrote the names.
    const cased = Object.fromEntries(
      Object.entries(headers).map(([name, list]) => [name.replace(/\b\w/g, (first) => first.toUpperCase()), list]),
    );
    return {
      resource,
      path: pathname,
      httpMethod: method,
      headers: lastOf(cased),
      multiValueHeaders: cased,
      queryStringParameters: query ? lastOf(parameters) : null,
      multiValueQueryStringParameters: query ? parameters : null,
      pathParameters: pathname === "/" ? null : { proxy: pathname.slice(1) },
      stageVariables: null,
      requestContext: {
        ...contextOf(GATEWAY_HOST, stage),
        httpMethod: method,
        identity: { sourceIp: "192.0.2.1" },
        path: prefix + pathname,
        protocol: "HTTP/1.1",
        requestTimeEpoch: Date.now(),
        resourcePath: resource,
      },
      ...content,
      body: content.body || null,
    };
  };
  return { eventOf, prefix, mostSeconds: 29, headerFields: ["headers", "multiValueHeaders"], textOnly: !binary };
}

/** An Application Load Balancer. It leaves the query's escapes as they are. */
export function loadBalancer({ multiValue = false } = {}): Shape {
  const eventOf = (request: HttpRequest) => {
    const { method, pathname, query, headers, content } = partsOf(request, "fairmatch.example");
    const parameters = listsOf(query ? query.split("&").map((pair) => pair.split(/=(.*)/s)) : []);
    const targetGroupArn = `arn:aws:elasticloadbalancing:us-east-1:${ACCOUNT}:targetgroup/fairmatch/0123456789abcdef`;
    return {
      requestContext: { elb: { targetGroupArn } },
      httpMethod: method,
      path: pathname,
      ...(multiValue
        ? { multiValueQueryStringParameters: parameters, multiValueHeaders: headers }
        : { queryStringParameters: lastOf(parameters), headers: lastOf(headers) }),
      ...content,
    };
  };
  return { eventOf, prefix: "", mostBytes: 1_000_000, headerFields: [multiValue ? "multiValueHeaders" : "headers"] };
}

/** VPC Lattice, with version 2 of its events. */
export function lattice(): Shape {
  const eventOf = (request: HttpRequest) => {
    const { method, pathname, query, parameters, headers, content } = partsOf(request, "fairmatch.example");
    const arn = `arn:aws:vpc-lattice:us-east-1:${ACCOUNT}`;
    return {
      version: "2.0",
      path: query ? `${pathname}?${query}` : pathname,
      method,
      headers,
      ...(query && { queryStringParameters: parameters }),
      requestContext: {
        serviceNetworkArn: `${arn}:servicenetwork/sn-0123456789abcdef0`,
        serviceArn: `${arn}:service/svc-0123456789abcdef0`,
        targetGroupArn: `${arn}:targetgroup/tg-0123456789abcdef0`,
        identity: {},
        region: "us-east-1",
        timeEpoch: `${Date.now()}000`,
      },
      ...content,
    };
  };
  return { eventOf, prefix: "", mostSeconds: 60, headerFields: ["headers"] };
}
