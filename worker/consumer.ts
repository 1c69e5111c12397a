import { setTimeout as sleep } from "node:timers/promises";
import { type Job as Ticket, WaitingError, Worker } from "bullmq";
import { ReplyError } from "ioredis";
import { StoreError } from "../shared/store/connection.js";
import { PREFIX } from "../shared/store/keys.js";
import { needFor } from "../shared/store/redis/bullmq.js";
import { connect, PATIENT } from "../shared/store/redis/connect.js";
import type { QueueName, Store } from "../shared/store/store.js";

const RETRY_MS = 250;
/** For work in hand to end once the worker is told to stop. After that its ticket stalls, and another worker takes it. */
const GRACE_MS = 8000;

/** Repeats a call to the store through an outage. Once `stopping` is aborted, a failure is final. */
export async function persist<Value>(call: () => Promise<Value>, stopping: AbortSignal): Promise<Value> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof StoreError) || stopping.aborted) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** Takes tickets from a queue. `stalled` says that a worker has died holding this one. Returns how to stop. */
export function consume(
  store: Store,
  name: QueueName,
  concurrency: number,
  handle: (id: string, stalled: boolean) => Promise<"done" | "handed-back">,
): () => Promise<void> {
  const connection = connect(store.url, PATIENT);
  needFor("taking");
  store.checks.consumers.add(connection);
  const lease = Math.round(store.settings.FAIRMATCH_LEASE_SECONDS * 1000);
  const processTicket = async (ticket: Ticket, token?: string): Promise<void> => {
    if ((await handle(ticket.id as string, ticket.stalledCounter > 0)) === "done") return;
    await ticket.moveToWait(token);
    throw new WaitingError();
  };
  const worker = new Worker(name, processTicket, {
    connection,
    prefix: PREFIX,
    concurrency,
    lockDuration: lease,
    stalledInterval: Math.round(lease / 4),
    // BullMQ would fail the ticket without calling us. The record counts crashes, so that the job ends with a reason.
    maxStalledCount: 1_000_000,
    runRetryDelay: RETRY_MS,
  });
  // Its work is still owed, so the sweeper queues a new ticket.
  worker.on("failed", (ticket, error) =>
    store.log.error({ queue: name, ticket: ticket?.id, error }, "a ticket failed"),
  );
  worker.on("error", (error) => {
    if (worker.isPaused() || (store.redis.status !== "ready" && !(error instanceof ReplyError))) return;
    // What the checks find, they log themselves, and only once.
    void store.checks.run().then((readiness) => {
      if (!("fault" in readiness))
        store.log.warn({ queue: name, reason: error.message }, "the queue reported an error");
    });
    // When Redis answers with an error, as a full one does, BullMQ asks again without a pause.
    void worker.pause(true).then(async () => {
      await sleep(4 * RETRY_MS);
      if (!worker.closing) await worker.resume();
    });
  });
  return async () => {
    await Promise.race([worker.close(), sleep(GRACE_MS, undefined, { ref: false })]);
    store.checks.consumers.delete(connection);
    connection.disconnect();
  };
}
