import type { LookupAddress } from "node:dns";
import ipaddr from "ipaddr.js";

export class AddressRefused extends Error {
  override readonly name = "AddressRefused";

  constructor() {
    super("The address is not public, and FAIRMATCH_WEBHOOK_ALLOW does not list it.");
  }
}

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

/** Whether a webhook to `host`, which stands for `address`, may connect. `allowed` has names, addresses and ranges. */
export function mayConnect(host: string, address: string, allowed: readonly string[]): boolean {
  // An IPv4 address written as IPv6 reaches the same machine, so it is judged as IPv4.
  const target = ipaddr.process(address);
  const within = (range: [ipaddr.IPv4 | ipaddr.IPv6, number]): boolean =>
    range[0].kind() === target.kind() && target.match(range);
  if (target.range() === "unicast" && (target.kind() === "ipv4" || within(GLOBAL_IPV6))) return true;
  return allowed.some((entry) => {
    if (ipaddr.isValidCIDR(entry)) return within(ipaddr.parseCIDR(entry));
    if (ipaddr.isValid(entry)) return ipaddr.process(entry).toNormalizedString() === target.toNormalizedString();
    return entry.toLowerCase() === host.toLowerCase().replace(/\.$/, "");
  });
}

/** Those of a name's addresses that may be connected to. Throws `AddressRefused` if none may. */
export function permitted(host: string, addresses: LookupAddress[], allowed: readonly string[]): LookupAddress[] {
  const kept = addresses.filter(({ address }) => mayConnect(host, address, allowed));
  if (kept.length === 0) throw new AddressRefused();
  return kept;
}
