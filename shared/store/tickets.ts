/**
 * A BullMQ job is only a *ticket*: an id that sends a worker to look for work. Work is first written to `owed:<queue>`, in
 * the script that causes it, and stays there until it is done. So a ticket that was never queued, or was lost, is
 * queued later by the sweeper, and a spare ticket finds nothing to do.
 */
import { reply } from "./connection.js";
import type { QueueName, Store } from "./store.js";

export interface Ticket {
  id: string;
  /** A solve's priority, from 1, or 0 to go first; a webhook's due time. */
  score: number;
}

/** Never fails: what is not queued now is still owed. */
export async function queueTickets(store: Store, name: QueueName, tickets: Ticket[]): Promise<void> {
  const added = tickets.map(({ id, score }) => {
    const turn = name === "solve" ? { priority: score } : { delay: Math.max(0, score - Date.now()) };
    return store.queues[name].add(name, {}, { jobId: id, ...turn });
  });
  await Promise.all(added).catch(() => store.log.debug({ queue: name }, "queueing is put off"));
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

/** Queues those of the tickets that the queue does not have. */
export async function restoreLost(store: Store, name: QueueName, tickets: Ticket[]): Promise<void> {
  const countQueued = (some: Ticket[]): Promise<number> =>
    reply(store.redis.exists(some.map(({ id }) => store.queues[name].toKey(id))));
  if (tickets.length === 0 || (await countQueued(tickets)) === tickets.length) return;
  const queued = await Promise.all(tickets.map((ticket) => countQueued([ticket])));
  const lost = tickets.filter((_, index) => !queued[index]);
  await queueTickets(store, name, lost);
}
