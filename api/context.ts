import type { IncomingMessage } from "node:http";
import type { Context } from "hono";
import type { Changes } from "../shared/store/changes.js";
import type { Store } from "../shared/store/store.js";
import type { Perform } from "./intake/lanes.js";
import type { Uploads } from "./intake/uploads.js";

/** What the routes work with. An entry (Node or Lambda) supplies it. */
export interface Services {
  store: Store;
  changes: Changes;
  uploads: Uploads;
  perform: Perform;
  /** Aborted when the process is stopping: requests that are being held are then answered. */
  closing: AbortSignal;
  /** Where the platform limits how long a request may be held. */
  longestHoldSeconds?: number;
}

export interface ApiEnv {
  Bindings: { incoming?: IncomingMessage };
  Variables: { tenant: string; services: Services };
}

export type ApiContext = Context<ApiEnv>;
