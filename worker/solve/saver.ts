import { BucketError, StoreError } from "../../shared/store/connection.js";
import type { Lease } from "../../shared/store/leases.js";
import { discardProgress, type PackedResult, saveProgress } from "../../shared/store/results.js";
import type { Store } from "../../shared/store/store.js";
import { BUCKET_RETRY_MS } from "./waiting.js";

/** `nothing`: what was saved before is to be dropped. */
type Best = PackedResult | "nothing";

/** Writes a solve's best so far, one write at a time. What an outage or a lack of room holds up is tried again. */
export class Saver {
  private readonly store: Store;
  private readonly lease: Lease;
  private unsaved: Best | undefined;
  private writing: Promise<void> | undefined;
  private hasWarned = false;
  private notBefore = 0;

  constructor(store: Store, lease: Lease) {
    this.store = store;
    this.lease = lease;
  }

  offer(best: Best): void {
    this.unsaved = best;
  }

  /** Begins to write what is not saved, unless a write is under way. */
  tick(): void {
    const best = this.unsaved;
    if (!best || this.writing || performance.now() < this.notBefore) return;
    this.writing = this.write(best).finally(() => {
      this.writing = undefined;
    });
  }

  /** After this nothing more is written. With `keepLatest`, what is not saved gets one more try. */
  async close(keepLatest: boolean): Promise<void> {
    await this.writing;
    this.notBefore = 0;
    if (keepLatest) this.tick();
    await this.writing;
    this.unsaved = undefined;
  }

  private async write(best: Best): Promise<void> {
    const { store, lease } = this;
    const { jobId } = lease;
    try {
      if (best === "nothing") await discardProgress(store, lease);
      if (best === "nothing" || (await saveProgress(store, lease, best))) {
        if (this.unsaved === best) this.unsaved = undefined;
      } else if (!this.hasWarned) {
        this.hasWarned = true;
        store.log.warn({ jobId }, "there is no room to save the job's progress");
      }
    } catch (error) {
      if (error instanceof BucketError) this.notBefore = performance.now() + BUCKET_RETRY_MS;
      if (error instanceof StoreError) return;
      this.unsaved = undefined;
      store.log.error({ jobId, error }, "the job's progress could not be saved");
    }
  }
}
