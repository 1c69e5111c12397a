/** Tells the route in an event's path from a stage, or a custom domain's base path, before it. */
import { frontOf, type LambdaEvent } from "./event.js";

export type IsRoute = (path: string) => boolean;

interface Parts {
  basePath: string;
  route: string;
}

const GATEWAY_HOST = /\.execute-api\./;

export function splitPath(event: LambdaEvent, path: string, isRoute: IsRoute): Parts {
  const front = frontOf(event);
  if (front === "http") return splitOfHttpApi(event, path, isRoute);
  return front === "rest" ? splitOfRestApi(event, path, isRoute) : { basePath: "", route: path };
}

/** At the gateway's own host, the path begins with a named stage. At a custom domain it may or may not. */
function splitOfHttpApi({ requestContext }: LambdaEvent, path: string, isRoute: IsRoute): Parts {
  const { stage = "$default", domainName = "" } = requestContext ?? {};
  const basePath = `/${stage}`;
  const whole = { basePath: "", route: path };
  if (stage === "$default" || !`${path}/`.startsWith(`${basePath}/`)) return whole;
  const route = path.slice(basePath.length) || "/";
  if (GATEWAY_HOST.test(domainName)) return { basePath, route };
  // A custom domain's callers do not write the stage.
  return isRoute(path) ? whole : { basePath: "", route };
}

/** The path lacks the stage, but has a custom domain's base path. The context has the path as it was called. */
function splitOfRestApi(event: LambdaEvent, path: string, isRoute: IsRoute): Parts {
  const { resource = "", pathParameters, requestContext } = event;
  const [, wildcard] = /^\/\{(.+)\+\}$/.exec(resource) ?? [];
  const matched = resource === "/" ? "/" : wildcard && `/${pathParameters?.[wildcard]}`;
  const route = matched && (matched === "/" || (!isRoute(path) && path.endsWith(matched))) ? matched : path;
  const [called, tail] = [requestContext?.path ?? path, route].map((each) => each.replace(/\/$/, ""));
  return { basePath: called.endsWith(tail) ? called.slice(0, called.length - tail.length) : "", route };
}
