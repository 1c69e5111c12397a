import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { isIP, type Socket } from "node:net";
import type { HttpProxy } from "./proxies.js";
import { within } from "./within.js";

/** Its `code` is `PROXY_` and the proxy's status or the connection's error. It says nothing of where the proxy is. */
class ProxyFailed extends Error {
  override readonly name = "ProxyFailed";
  readonly code: string;

  constructor(reason: string | number | undefined) {
    super(`The proxy gave no tunnel: ${reason}.`);
    this.code = `PROXY_${reason}`;
  }
}

/** Each authority gets a share of the milliseconds `left`, so that a silent one does not shut out the others. */
export function firstTunnel(proxy: HttpProxy, [authority, ...others]: string[], left: () => number): Promise<Socket> {
  const tried = within(left() / (others.length + 1), (signal) => tunnel(proxy, authority, signal));
  return others.length > 0 ? tried.catch(() => firstTunnel(proxy, others, left)) : tried;
}

/** A connection to `authority` by the proxy's `CONNECT`. undici's own proxy agent can ask only for the URL's host. */
async function tunnel(proxy: HttpProxy, authority: string, signal: AbortSignal): Promise<Socket> {
  const { secure, hostname, port, authorization } = proxy;
  const request = (secure ? https : http).request({
    hostname,
    port,
    // Left out, it would be taken from `Host`.
    servername: isIP(hostname) ? "" : hostname,
    method: "CONNECT",
    path: authority,
    headers: {
      host: authority,
      connection: "keep-alive",
      ...(authorization && { "proxy-authorization": authorization }),
    },
    agent: false,
    signal,
  });
  const [{ statusCode = 0 }, socket] = (await once(request.end(), "connect").catch(({ code, name }) => {
    throw new ProxyFailed(code ?? name);
  })) as [IncomingMessage, Socket];
  if (statusCode >= 200 && statusCode < 300) return socket;
  socket.destroy();
  throw new ProxyFailed(statusCode);
}
