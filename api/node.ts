import { setMaxListeners } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { listen } from "../shared/service/listen.js";
import type { Log } from "../shared/service/log.js";
import { type Settings, SetupError } from "../shared/service/settings.js";
import { Changes } from "../shared/store/changes.js";
import { closeStore, openStore } from "../shared/store/store.js";
import { Sweeper } from "../shared/store/sweeper.js";
import { createApp } from "./app.js";
import { Bodies } from "./intake/bodies.js";
import { openLanes } from "./intake/lanes.js";
import { Shares } from "./intake/shares.js";
import { isLoopback } from "./middleware/access.js";
import type { App } from "./routes/route.js";

export interface RunningApi {
  url: string;
  /** Serves on for `FAIRMATCH_STOP_DELAY_SECONDS`; then answers the requests in hand, and takes no more. */
  stop: () => Promise<void>;
}

const GRACE_MS = 8000;
const DISCARD_MS = 30_000;
/** For a large upload on a slow line. One that only trickles is ended sooner. */
const REQUEST_MS = 1_800_000;
const EXPORT_ROOM_BYTES = 2 * 2 ** 30;

/** Throws a `SetupError` if the API would be open to other machines without a key. */
export function requireKeysOrLoopback({ FAIRMATCH_API_KEYS, HOST }: Settings): void {
  if (FAIRMATCH_API_KEYS.length > 0 || isLoopback(HOST)) return;
  throw new SetupError(`Without FAIRMATCH_API_KEYS the API listens on loopback only, but HOST is ${HOST}.`);
}

export async function startApi(settings: Settings, log: Log): Promise<RunningApi> {
  requireKeysOrLoopback(settings);
  const store = await openStore(settings, log);
  const changes = new Changes(store.url);
  const lanes = openLanes(settings);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  let isDraining = false;
  const app = createApp({
    store,
    changes,
    bodies: new Bodies(settings),
    perform: lanes.perform,
    exportRoom: new Shares(EXPORT_ROOM_BYTES),
    isDraining: () => isDraining,
    closing: closing.signal,
  });
  const server = serverFor(app, settings);
  const sweeper = new Sweeper(store);
  void store.bucket?.probe();

  const close = async (): Promise<void> => {
    closing.abort();
    sweeper.stop();
    const closeIdle = setInterval(() => server.closeIdleConnections(), 20);
    const closeAll = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await new Promise((closed) => server.close(closed));
    clearInterval(closeIdle);
    clearTimeout(closeAll);
    lanes.close();
    changes.close();
    await closeStore(store);
  };
  const url = await listen(server, settings.HOST, settings.PORT).catch(async (error) => {
    await close();
    throw error;
  });
  log.info({ url }, `listening on ${url}`);
  if (settings.FAIRMATCH_API_KEYS.length === 0) {
    log.warn("no API keys are set: listening on loopback only, and refusing cross-site browser requests");
  }
  const stop = async (): Promise<void> => {
    isDraining = true;
    await sleep(settings.FAIRMATCH_STOP_DELAY_SECONDS * 1000);
    await close();
  };
  return { url, stop };
}

function serverFor(app: App, settings: Settings): Server {
  const listener = (expectsContinue: boolean): ReturnType<typeof getRequestListener> =>
    getRequestListener(
      (request, bindings) => {
        const { incoming, outgoing } = bindings as HttpBindings;
        discardUnread(incoming, outgoing);
        const askForBody = expectsContinue ? () => outgoing.writeContinue() : undefined;
        return app.fetch(request, { incoming, outgoing, askForBody });
      },
      { autoCleanupIncoming: false },
    );
  const keepAliveTimeout = Math.round(settings.FAIRMATCH_KEEP_ALIVE_SECONDS * 1000);
  // Without a listener of its own for those who expect it, Node sends `100 Continue` before we have seen the request.
  return createServer({ requestTimeout: REQUEST_MS, keepAliveTimeout }, listener(false)).on(
    "checkContinue",
    listener(true),
  );
}

/** Many clients read no answer until they have sent all. Closing on them at once would hide why they were refused. */
function discardUnread(request: IncomingMessage, response: ServerResponse): void {
  response.once("finish", () => {
    if (request.readableEnded) return;
    if (!request.complete) setTimeout(() => request.complete || request.destroy(), DISCARD_MS).unref();
    request.resume();
  });
}
