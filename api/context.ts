import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context } from "hono";
import type { Changes } from "../shared/store/changes.js";
import type { Store } from "../shared/store/store.js";
import type { Bodies } from "./intake/bodies.js";
import type { Perform } from "./intake/lanes.js";
import type { Shares } from "./intake/shares.js";

/** What the routes work with. An entry (Node or Lambda) supplies it. */
export interface Services {
  store: Store;
  changes: Changes;
  bodies: Bodies;
  perform: Perform;
  /** Bytes of exports that wait in temporary files, where many can at once. */
  exportRoom?: Shares;
  /** Whether the process has been told to stop. */
  isDraining: () => boolean;
  /** Aborted when the process stops listening: requests that are being held are then answered. */
  closing: AbortSignal;
}

export interface ApiEnv {
  Bindings: {
    incoming?: IncomingMessage;
    outgoing?: ServerResponse;
    /** Where the caller waits for `100 Continue`: sends it. */
    askForBody?: () => void;
    /** Where an answer is sent whole: the largest body that is sure to pass, whatever its type. */
    largestBodyBytes?: number;
    /** What stands before the routes in the caller's URL, such as a gateway's stage. */
    basePath?: string;
    /** Where the platform limits how long a request may be held: until when, by `performance.now()`. */
    holdUntil?: number;
  };
  Variables: {
    tenant: string;
    services: Services;
    /** How long the answer was held because the caller asked to wait. */
    heldSeconds?: number;
  };
}

export type ApiContext = Context<ApiEnv>;
