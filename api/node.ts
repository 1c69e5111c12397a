import { setMaxListeners } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { listen } from "../shared/service/listen.js";
import type { Log } from "../shared/service/log.js";
import { type Settings, SetupError } from "../shared/service/settings.js";
import { Changes } from "../shared/store/changes.js";
import { closeStore, openStore } from "../shared/store/store.js";
import { startSweeper } from "../shared/store/sweeper.js";
import { createApp } from "./app.js";
import { openLanes } from "./intake/lanes.js";
import { Uploads } from "./intake/uploads.js";
import { isLoopback } from "./middleware/access.js";

export interface RunningApi {
  url: string;
  /** Answers the requests in hand, and takes no more. */
  stop: () => Promise<void>;
}

const GRACE_MS = 8000;
const DISCARD_MS = 30_000;
const SERVER_OPTIONS = {
  /** For a large upload on a slow line. One that stalls is ended sooner. */
  requestTimeout: 1_800_000,
  /** Longer than the 60 s for which load balancers commonly keep a connection. */
  keepAliveTimeout: 65_000,
};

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
  const app = createApp({
    store,
    changes,
    uploads: new Uploads(settings),
    perform: lanes.perform,
    closing: closing.signal,
  });
  const server = createServer(SERVER_OPTIONS, getRequestListener(app.fetch, { autoCleanupIncoming: false }));
  server.on("request", discardUnread);
  const stopSweeper = startSweeper(store);

  const stop = async (): Promise<void> => {
    closing.abort();
    stopSweeper();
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
    await stop();
    throw error;
  });
  log.info({ url }, `listening on ${url}`);
  if (settings.FAIRMATCH_API_KEYS.length === 0) {
    log.warn("no API keys are set: listening on loopback only, and refusing cross-site browser requests");
  }
  return { url, stop };
}

/** Many clients read no answer until they have sent all. Closing on them at once would hide why they were refused. */
function discardUnread(request: IncomingMessage, response: ServerResponse): void {
  response.once("finish", () => {
    if (request.readableEnded) return;
    if (!request.complete) setTimeout(() => request.complete || request.destroy(), DISCARD_MS).unref();
    request.resume();
  });
}
