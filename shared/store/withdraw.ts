/** Cancelling and erasing. Both work on a full Redis, since they are how room is made. */
import { eraseSoon } from "./blobs/erasure.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { dropTicket, queueWebhooks } from "./tickets.js";

const cancelScript = script<[wasQueued: 1 | null, owed: string[]]>(`
evenWhenFull()
local id = ARGV[1]
local state = get(id, 'state')
if state == 'queued' or state == 'running' then set(id, 'cancelRequested', 1) end
if state == 'queued' then finish(id, 'cancelled') end
return { state == 'queued', owed }
`);

const eraseScript = script<[unfinished: string[], webhookTickets: string[], owed: string[], dropped: string[]]>(`
evenWhenFull()
local unfinished, tickets = {}, {}
for _, id in ipairs(ARGV) do
  local tenant, state, ticket = get(id, 'tenant'), get(id, 'state'), get(id, 'deliveryTicket')
  if tenant then
    if ticket then table.insert(tickets, ticket) end
    forgetWebhook(id)
    call('HDEL', key(id), 'delivery')
    if state == 'queued' or state == 'running' then
      -- Its batch counts it as cancelled, and so can still complete.
      finish(id, 'cancelled')
      table.insert(unfinished, id)
    end
    unlist(tenant, id)
    dropBlobs(id)
    call('UNLINK', unpack(recordKeys(id)))
    announce(id)
  end
end
return { unfinished, tickets, owed, dropped }
`);

/** A queued job ends at once, with what it has saved. A running one ends when its worker next reports; one that has ended stays as it is. */
export async function cancelJob(store: Store, id: string): Promise<void> {
  const [wasQueued, owed] = await cancelScript(store.redis, id);
  await queueWebhooks(store, owed);
  if (wasQueued) await dropTicket(store, "solve", id);
}

/** Erases a job, or a batch and then its jobs, with any webhook still to be sent. A worker finds its lease gone. */
export async function erase(store: Store, ...ids: string[]): Promise<void> {
  const [unfinished, webhookTickets, owed, dropped] = await eraseScript(store.redis, ...ids);
  await queueWebhooks(store, owed);
  for (const id of unfinished) await dropTicket(store, "solve", id);
  for (const ticket of webhookTickets) await dropTicket(store, "webhooks", ticket);
  await eraseSoon(store, dropped);
}
