import type { LookupAddress } from "node:dns";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { holds, listsName, permitted, plainName } from "./guard.js";
import { type Exemption, type HttpProxy, type Proxies, portOf } from "./proxies.js";

/** As in a URL, but for the brackets of an IPv6 address. */
export interface Target {
  protocol: string;
  hostname: string;
  port: string;
}

/** Straight to one of these addresses, or through a proxy to the first `host:port` of these that it reaches. */
export type Route = { addresses: LookupAddress[] } | { proxy: HttpProxy; authorities: string[] };

/**
 * Decides how to reach `target`, given its addresses, or the error that looking them up gave. Throws `AddressRefused`, or
 * that error, if there is no way. A proxy is given addresses, since it might resolve a name to others than were judged.
 */
export function routeTo(
  target: Target,
  found: LookupAddress[] | Error,
  allowed: readonly string[],
  proxies: Proxies,
): Route {
  const { hostname } = target;
  const port = portOf(target);
  const exemptions = proxies.exemptions.filter((exemption) => (exemption.port ?? port) === port);
  const isExempt = exemptions.some((exemption) => coversName(exemption, hostname));
  const proxy = isExempt ? undefined : proxies[target.protocol === "https:" ? "https" : "http"];
  if (found instanceof Error) {
    if (proxy && listsName(allowed, hostname)) return { proxy, authorities: [`${hostname}:${port}`] };
    throw found;
  }

  const addresses = permitted(hostname, found, allowed);
  if (!proxy) return { addresses };
  // To a proxy on another machine, loopback is that machine, which nobody has allowed.
  const bypasses = ({ address }: LookupAddress): boolean =>
    exemptions.some(({ pattern }) => holds(pattern, address)) || (isLoopback(address) && !isLoopback(proxy.hostname));
  if (addresses.some(bypasses)) return { addresses: addresses.filter(bypasses) };
  // IPv4 first: many proxies have nothing else.
  const authorities = addresses
    .toSorted((a, b) => a.family - b.family)
    .map(({ address, family }) => (family === 6 ? `[${address}]:${port}` : `${address}:${port}`));
  return { proxy, authorities };
}

function coversName({ pattern }: Exemption, hostname: string): boolean {
  return pattern === "*" || (!isIP(hostname) && `.${plainName(hostname)}`.endsWith(`.${plainName(pattern)}`));
}

function isLoopback(host: string): boolean {
  return isIP(host) ? ipaddr.process(host).range() === "loopback" : plainName(host) === "localhost";
}
