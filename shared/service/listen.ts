import { once } from "node:events";
import { type AddressInfo, isIPv6, type Server } from "node:net";
import { SetupError } from "./settings.js";

/** Starts a server, and returns its URL. */
export async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use. Choose another port" : `${code}. Check the host and the port`;
    throw new SetupError(`Cannot listen on port ${port} of ${host}: ${cause}.`);
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
