import { setTimeout as sleep } from "node:timers/promises";
import { type Job as Ticket, WaitingError, Worker } from "bullmq";
import { ReplyError } from "ioredis";
import { StoreError } from "../shared/store/connection.js";
import { PREFIX } from "../shared/store/keys.js";
import { needFor } from "../shared/store/redis/bullmq.js";
import { connect, PATIENT } from "../shared/store/redis/connect.js";
import type { QueueName, Store } from "../shared/store/store.js";

const RETRY_MS = 250;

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

/**
 * Takes tickets from a queue. `stalled` says that a worker has died holding this one. Returns how to stop, which waits for
 * those in hand. One that is still in hand when the store is closed stalls, and another worker takes it.
 */
export function consume(
  store: Store,
  name: QueueName,
  concurrency: number,
  handle: (id: string, stalled: boolean) => Promise<"done" | "handed-back">,
): () => Promise<void> {
  const connection = connect(store.url, PATIENT, store.connections);
  needFor("taking");
  store.checks.consumers.add(connection);
  const lease = Math.round(store.settings.FAIRMATCH_LEASE_SECONDS * 1000);
  let inHand = 0;
  const processTicket = async (ticket: Ticket, token?: string): Promise<void> => {
    inHand++;
    if ((await handle(ticket.id as string, ticket.stalledCounter > 0).finally(() => inHand--)) === "done") return;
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
  // An orderly close needs Redis, and would wait for it.
  return () => worker.close(inHand === 0 && connection.status !== "ready");
}
