/** `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. No standard defines them: `docs/webhooks.md` says how they are read. */
import { unescape as percentDecoded } from "node:querystring";

export interface HttpProxy {
  secure: boolean;
  /** Without brackets. */
  hostname: string;
  port: number;
  /** The value of `Proxy-Authorization`. */
  authorization?: string;
}

/** An entry of `NO_PROXY`. */
export interface Exemption {
  /** A domain, an address, a CIDR range, or `*`. */
  pattern: string;
  port?: number;
}

export interface Proxies {
  http?: HttpProxy;
  https?: HttpProxy;
  exemptions: Exemption[];
  /** One for each variable that is ignored. None quotes it, for it may hold a password. */
  warnings: string[];
}

export const portOf = ({ protocol, port }: { protocol: string; port: string }): number =>
  Number(port || (protocol === "https:" ? 443 : 80));

export function readProxies(environment: NodeJS.ProcessEnv): Proxies {
  const read = (lower: string): [name: string, value: string] => {
    const name = environment[lower]?.trim() ? lower : lower.toUpperCase();
    return [name, environment[name]?.trim() ?? ""];
  };
  const [, exempt] = read("no_proxy");
  const proxies: Proxies = { exemptions: (exempt.match(/[^\s,]+/g) ?? []).map(parseExemption), warnings: [] };
  for (const scheme of ["http", "https"] as const) {
    const [name, value] = read(`${scheme}_proxy`);
    if (!value) continue;
    proxies[scheme] = parseProxy(value);
    if (proxies[scheme]) continue;
    proxies.warnings.push(`${name} is not an http:// or https:// proxy's URL, so ${scheme} webhooks use no proxy.`);
  }
  return proxies;
}

function parseProxy(value: string): HttpProxy | undefined {
  const url = URL.parse(value.includes("://") ? value : `http://${value}`);
  // A bare `/`, `?` or `#` in a password ends the host early, and would make the user's name the proxy's.
  if (!url || !/^https?:$/.test(url.protocol) || (url.pathname + url.search + url.hash).includes("@")) return undefined;
  const credentials = percentDecoded(`${url.username}:${url.password}`);
  return {
    secure: url.protocol === "https:",
    hostname: url.hostname.replace(/^\[|\]$/g, ""),
    port: portOf(url),
    authorization: credentials === ":" ? undefined : `Basic ${Buffer.from(credentials).toString("base64")}`,
  };
}

function parseExemption(entry: string): Exemption {
  // An IPv6 address has a port only after brackets.
  const [, host = entry, port] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  return { pattern: host.replace(/^\*?\./, ""), port: port ? Number(port) : undefined };
}
