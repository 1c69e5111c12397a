import { EventEmitter } from "node:events";
import { connect, PATIENT } from "./connection.js";
import { key } from "./keys.js";

/** Announcements are lost while a connection is down, so a watcher looks again this often without one. */
const POLL_MS = 1000;

/** Tells watchers when a job or batch may have changed. One subscription serves them all. */
export class Changes {
  private readonly watchers = new EventEmitter().setMaxListeners(0);
  private readonly subscriber;

  constructor(url: string) {
    this.subscriber = connect(url, { ...PATIENT, autoResubscribe: false });
    this.subscriber.on("ready", () => this.subscriber.subscribe(key("changes")).catch(() => {}));
    this.subscriber.on("message", (_, id) => this.watchers.emit(id));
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
