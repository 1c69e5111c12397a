import type { LookupAddress } from "node:dns";
import ipaddr from "ipaddr.js";

export class AddressRefused extends Error {
  override readonly name = "AddressRefused";

  constructor() {
    super("The address is not public, and FAIRMATCH_WEBHOOK_ALLOW does not list it.");
  }
}

const GLOBAL_IPV6 = "2000::/3";

/** Whether a webhook to `host`, which stands for `address`, may connect. `allowed` has names, addresses and ranges. */
export function mayConnect(host: string, address: string, allowed: readonly string[]): boolean {
  const target = ipaddr.process(address);
  if (target.range() === "unicast" && (target.kind() === "ipv4" || holds(GLOBAL_IPV6, address))) return true;
  return listsName(allowed, host) || allowed.some((entry) => holds(entry, address));
}

export const listsName = (allowed: readonly string[], host: string): boolean =>
  allowed.some((entry) => !ipaddr.isValid(entry) && plainName(entry) === plainName(host));

export const plainName = (host: string): string => host.toLowerCase().replace(/\.$/, "");

/** Whether `entry` is this address, or a CIDR range around it. */
export function holds(entry: string, address: string): boolean {
  // An IPv4 address written as IPv6 reaches the same machine, so it is judged as IPv4.
  const target = ipaddr.process(address);
  if (ipaddr.isValid(entry)) return ipaddr.process(entry).toNormalizedString() === target.toNormalizedString();
  if (!ipaddr.isValidCIDR(entry)) return false;
  const range = ipaddr.parseCIDR(entry);
  return range[0].kind() === target.kind() && target.match(range);
}

/** Those of a name's addresses that may be connected to. Throws `AddressRefused` if none may. */
export function permitted(host: string, addresses: LookupAddress[], allowed: readonly string[]): LookupAddress[] {
  const kept = addresses.filter(({ address }) => mayConnect(host, address, allowed));
  if (kept.length === 0) throw new AddressRefused();
  return kept;
}
