import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { listen } from "../../../shared/service/listen.js";

const startOf = (chunk: Buffer) => chunk.toString("latin1", 0, 16);

/** A way to an HTTP server that can be made to fail. It passes bytes on as they are, so signatures hold. */
export async function startRelay(target: URL) {
  let state: "open" | "silent" | "holding" = "open";
  const callers = new Set<Socket>();
  const held: (() => void)[] = [];

  const relay = createServer({ noDelay: true }, (caller) => {
    const server = connect({ host: target.hostname, port: Number(target.port || 80), noDelay: true });
    let [isPut, isFinal, isDead] = [false, false, false];
    callers.add(caller);
    caller.on("data", (chunk) => {
      isDead ||= state === "silent";
      if (/^[A-Z]{3,7} \//.test(startOf(chunk))) isPut = startOf(chunk).startsWith("PUT");
      if (!isDead) server.write(chunk);
    });
    const answer = (pass: () => void) => {
      isDead ||= state === "silent";
      if (isDead) return;
      if (state === "holding" && isPut && isFinal) held.push(pass);
      else pass();
    };
    server.on("data", (chunk) => {
      // Without its `100 Continue`, a caller would not send the body.
      if (startOf(chunk).startsWith("HTTP/1.1 ")) isFinal = !startOf(chunk).startsWith("HTTP/1.1 100");
      answer(() => caller.write(chunk));
    });
    server.on("error", () => {}).on("close", () => answer(() => caller.end()));
    caller.on("error", () => {});
    caller.on("close", () => {
      callers.delete(caller);
      server.end();
    });
  });
  const url = await listen(relay, "127.0.0.1", 0);

  return {
    url,
    /** Drops the connections, and refuses new ones. */
    away: async () => {
      if (!relay.listening) return;
      const closed = once(relay.close(), "close");
      for (const caller of callers) caller.destroy();
      await closed;
    },
    /** Takes connections and requests, and never answers those, even after `back()`. */
    silence: () => {
      state = "silent";
    },
    /** Requests reach the server, but the answers to PUTs wait for `back()`. */
    holdPuts: () => {
      state = "holding";
    },
    back: async () => {
      state = "open";
      for (const pass of held.splice(0)) pass();
      if (!relay.listening) await listen(relay, "127.0.0.1", Number(new URL(url).port));
    },
  };
}
