/** What Lambda gives the handler and takes from it. Of each front's event, only what is read here. */

/** A list, where a name may be repeated. */
export type Fields = Record<string, string | string[] | undefined>;

export interface LambdaEvent {
  version?: string;
  httpMethod?: string;
  method?: string;
  rawPath?: string;
  path?: string;
  resource?: string;
  pathParameters?: Fields | null;
  rawQueryString?: string;
  queryStringParameters?: Fields | null;
  multiValueQueryStringParameters?: Fields | null;
  headers?: Fields | null;
  multiValueHeaders?: Fields | null;
  body?: string | null;
  isBase64Encoded?: boolean;
  requestContext?: {
    domainName?: string;
    stage?: string;
    path?: string;
    http?: { method: string };
    elb?: object;
    serviceArn?: string;
  };
}

export interface LambdaContext {
  getRemainingTimeInMillis?: () => number;
}

export interface LambdaResult {
  statusCode: number;
  statusDescription?: string;
  headers?: Record<string, string>;
  multiValueHeaders?: Record<string, string[]>;
  body: string;
  isBase64Encoded: boolean;
}

/** `http` is an HTTP API, with either format of payload, or a function URL. */
export type Front = "http" | "rest" | "balancer" | "lattice";

export function frontOf({ version, rawPath, requestContext }: LambdaEvent): Front {
  if (requestContext?.elb) return "balancer";
  if (requestContext?.serviceArn) return "lattice";
  return version || rawPath ? "http" : "rest";
}
