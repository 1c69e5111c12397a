/**
 * A BullMQ job is only a *ticket*: an id that sends a worker to a record. Work is first written to `owed:<queue>`, in
 * the script that causes it, and stays there until it is done. So a ticket that was never queued, or was lost, is
 * queued later by the sweeper, and a spare ticket finds nothing to do.
 */
import { pairsOf, reply } from "./connection.js";
import { key } from "./keys.js";
import type { QueueName, Store } from "./store.js";

export interface Ticket {
  id: string;
  /** A solve's priority, from 1; a webhook's due time. */
  score: number;
}

const PAGE = 500;

/** Never fails: what is not queued now is still owed. */
export async function queueTickets(store: Store, name: QueueName, tickets: Ticket[]): Promise<void> {
  const added = tickets.map(({ id, score }) => {
    const turn = name === "solve" ? { priority: score } : { delay: Math.max(0, score - Date.now()) };
    return store.queues[name].add(name, {}, { jobId: id, ...turn });
  });
  await Promise.all(added).catch(() => store.log.warn({ queue: name }, "queueing is put off"));
}

/** Queues the webhooks that a script has returned as owed. */
export function queueWebhooks(store: Store, ids: string[], dueAt = 0): Promise<void> {
  return queueTickets(
    store,
    "webhooks",
    ids.map((id) => ({ id, score: dueAt })),
  );
}

/** Takes back a ticket that nothing needs, so that it wakes no worker. */
export async function dropTicket(store: Store, name: QueueName, id: string | null): Promise<void> {
  if (id) await store.queues[name].remove(id).catch(() => {});
}

/** Queues all that is owed and has no ticket. */
export async function restoreTickets(store: Store, name: QueueName): Promise<void> {
  const { redis } = store;
  const countQueued = (tickets: Ticket[]): Promise<number> =>
    reply(redis.exists(tickets.map(({ id }) => store.queues[name].toKey(id))));
  let cursor = "0";
  do {
    const [next, flat] = await reply(redis.zscan(key("owed", name), cursor, "COUNT", PAGE));
    const owed = pairsOf(flat).map(([id, score]) => ({ id, score: Number(score) }));
    if (owed.length > 0 && (await countQueued(owed)) < owed.length) {
      const queued = await Promise.all(owed.map((ticket) => countQueued([ticket])));
      const lost = owed.filter((_, i) => !queued[i]);
      await queueTickets(store, name, lost);
    }
    cursor = next;
  } while (cursor !== "0");
}
