import { ADDRCONFIG, type LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import type { LookupFunction, Socket } from "node:net";
import { Agent, buildConnector } from "undici";
import type { Settings } from "../../shared/service/settings.js";
import { readProxies } from "./proxies.js";
import { routeTo } from "./route.js";
import { firstTunnel } from "./tunnel.js";
import { within } from "./within.js";

/** Connecting is given up this long after the request's own time-out, which is then the reason that its caller sees. */
const LAG_MS = 100;

/** An HTTP agent that judges the very address it connects to, so that a name cannot change its answer in between. */
export function guardedAgent(settings: Settings, environment = process.env): Agent {
  const proxies = readProxies(environment);
  // undici heeds a request's signal only once it is connected, so each step here has to mind the time itself.
  const open = async (target: buildConnector.Options): Promise<Socket> => {
    const deadline = performance.now() + settings.FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS * 1000 + LAG_MS;
    const left = (): number => deadline - performance.now();
    const found = await within(left(), () => addressesOf(target.hostname));
    const route = routeTo(target, found, settings.FAIRMATCH_WEBHOOK_ALLOW, proxies);
    if ("addresses" in route) return within(left(), (signal) => connect(target, signal, answering(route.addresses)));
    const httpSocket = await firstTunnel(route.proxy, route.authorities, left);
    if (target.protocol !== "https:") return httpSocket;
    return within(left(), (signal) => connect({ ...target, httpSocket }, signal));
  };
  return new Agent({
    connect: (target, done) => {
      open(target).then(
        (socket) => done(null, socket),
        (error) => done(error, null),
      );
    },
  });
}

/** Those under way, by name. All lookups share a few threads, and a name whose server is silent must hold only one. */
const lookups = new Map<string, Promise<LookupAddress[] | Error>>();

/** A literal address stands for itself. The hint is the one that a socket's own lookup gives. */
function addressesOf(hostname: string): Promise<LookupAddress[] | Error> {
  const found =
    lookups.get(hostname) ??
    lookup(hostname, { all: true, hints: process.platform === "win32" ? 0 : ADDRCONFIG })
      .catch((error: Error) => error)
      .finally(() => lookups.delete(hostname));
  lookups.set(hostname, found);
  return found;
}

/** Answers later, as a real lookup does: a connection that failed at once would have no listener yet. */
function answering(addresses: LookupAddress[]): LookupFunction {
  return (_host, _options, answer) => setImmediate(answer, null, addresses);
}

/** With TLS for the target's name, if it is `https`. */
function connect(target: buildConnector.Options, signal: AbortSignal, lookup?: LookupFunction): Promise<Socket> {
  const connector = buildConnector({ lookup, autoSelectFamily: true, timeout: 0, signal });
  return new Promise((resolve, reject) =>
    connector(target, (error, socket) => (error ? reject(error) : resolve(socket))),
  );
}
