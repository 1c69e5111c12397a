import { EventEmitter } from "node:events";
import { key } from "./keys.js";
import { connect, FAIL_FAST } from "./redis/connect.js";

/** Announcements are lost while a connection is down, so a watcher looks again this often without one. */
const POLL_MS = 1000;
/** A subscription that Redis has denied is tried again this often. */
const RETRY_MS = 5000;

/** Tells watchers when a job or batch may have changed. One subscription serves them all. */
export class Changes {
  private readonly watchers = new EventEmitter().setMaxListeners(0);
  private readonly subscriber;
  private retry?: NodeJS.Timeout;

  constructor(url: string) {
    // Channels belong to no database, and in a cluster to no node.
    this.subscriber = connect(url, { ...FAIL_FAST, autoResubscribe: false, db: 0 });
    this.subscriber.on("ready", () => this.subscribe());
    this.subscriber.on("message", (_, id) => this.watchers.emit(id));
  }

  private subscribe(): void {
    clearTimeout(this.retry);
    this.subscriber.subscribe(key("changes")).catch(() => {
      if (this.subscriber.status === "ready") this.retry = setTimeout(() => this.subscribe(), RETRY_MS).unref();
    });
  }

  /** Yields at once, then after each change, and a last time when `signal` is aborted. */
  async *watch(id: string, signal: AbortSignal): AsyncGenerator<void> {
    let wake = (): void => {};
    const onChange = (): void => wake();
    const poll = setInterval(onChange, POLL_MS);
    this.watchers.on(id, onChange);
    signal.addEventListener("abort", onChange);
    try {
      while (!signal.aborted) {
        // Made before the watcher reads, so that a change during its read is not missed.
        const changed = new Promise<void>((resolve) => {
          wake = resolve;
        });
        yield;
        await changed;
      }
      yield;
    } finally {
      clearInterval(poll);
      this.watchers.off(id, onChange);
      signal.removeEventListener("abort", onChange);
    }
  }

  close(): void {
    this.subscriber.disconnect();
  }
}
