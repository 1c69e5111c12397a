/** Each attempt at a webhook has a ticket of its own, named `<id>-<turn>`. The record names the one that counts. */
import { type Attempt, type DeliveryLog, eventOf, type WebhookEvent, webhookIdOf } from "../service/webhook.js";
import { reply } from "./connection.js";
import { reopen, type Target } from "./endpoints.js";
import { isId, key } from "./keys.js";
import { isoTime, readRecord, type StoredRecord, toBatch, toJob } from "./records.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { dropTicket, queueWebhooks } from "./tickets.js";

export interface Delivery extends Target {
  ticket: string;
  event: WebhookEvent;
  /** Since the job ended, or since it was last asked to be sent again. */
  failures: number;
}

const recordScript = script<string[]>(`
evenWhenFull()
local id, ticket, attempt, outcome, dueAt = unpack(ARGV)
if not get(id, 'tenant') then return owed end
call('RPUSH', key(id, 'deliveries'), attempt)
call('LTRIM', key(id, 'deliveries'), -100, -1)
count('webhooks:' .. outcome)
if get(id, 'deliveryTicket') == ticket then
  forgetWebhook(id)
  if outcome == 'retried' then
    call('HINCRBY', key(id), 'deliveryFailures', 1)
    oweWebhook(id, dueAt)
  else
    set(id, 'delivery', outcome)
  end
end
if not get(id, 'deliveryTicket') then retire(id) end
return owed
`);

const postponeScript = script<string[]>(`
evenWhenFull()
local id, ticket, dueAt = unpack(ARGV)
if get(id, 'deliveryTicket') == ticket then
  forgetWebhook(id)
  oweWebhook(id, dueAt)
end
return owed
`);

const resendScript = script<[replaced: string | null, owed: string[]]>(`
local id = ARGV[1]
local tenant, ticket = get(id, 'tenant'), get(id, 'deliveryTicket')
if not tenant then return { false, owed } end
forgetWebhook(id)
call('HDEL', key(id), 'deliveryFailures')
call('ZREM', key('expiring'), tenant .. ' ' .. id)
for _, name in ipairs(recordKeys(id)) do call('PERSIST', name) end
oweWebhook(id, now)
return { ticket, owed }
`);

const targetOf = ({ tenant, spec }: StoredRecord): Target => ({ tenant, url: JSON.parse(spec).webhook.url });

/** What a ticket asks for, or nothing if it no longer counts. */
export async function readDelivery(store: Store, ticket: string): Promise<Delivery | undefined> {
  const record = await readRecord(store, ticket.split("-")[0]);
  if (record?.deliveryTicket !== ticket) {
    await reply(store.redis.zrem(key("owed", "webhooks"), ticket));
    return undefined;
  }
  return {
    ticket,
    ...targetOf(record),
    event: eventOf(isId("job", record.id) ? toJob(record) : toBatch(record)),
    failures: Number(record.deliveryFailures ?? 0),
  };
}

/** Logs an attempt. One that failed is the last, unless `retryAt` is given. */
export async function recordAttempt(
  store: Store,
  delivery: Delivery,
  attempt: Attempt,
  retryAt?: number,
): Promise<void> {
  const outcome = attempt.delivered ? "delivered" : retryAt ? "retried" : "failed";
  const { ticket, event } = delivery;
  const owed = await recordScript(store.redis, event.data.id, ticket, JSON.stringify(attempt), outcome, retryAt ?? 0);
  await queueWebhooks(store, owed, retryAt);
}

/** Puts an attempt off, at no cost to those that are left. */
export async function postpone(store: Store, { ticket, event }: Delivery, dueAt: number): Promise<void> {
  await queueWebhooks(store, await postponeScript(store.redis, event.data.id, ticket, dueAt), dueAt);
}

/** Starts the attempts afresh, whatever the receiver has said, for a record that has ended and has a webhook. */
export async function resend(store: Store, id: string): Promise<void> {
  const record = await readRecord(store, id);
  if (record) await reopen(store, targetOf(record));
  const [replaced, owed] = await resendScript(store.redis, id);
  await Promise.all([dropTicket(store, "webhooks", replaced), queueWebhooks(store, owed)]);
}

export async function readDeliveryLog({ redis }: Store, record: StoredRecord): Promise<DeliveryLog> {
  const attempts = await reply(redis.lrange(key(record.id, "deliveries"), 0, -1));
  return {
    webhookId: webhookIdOf(record.id),
    state: (record.delivery ?? "none") as DeliveryLog["state"],
    nextAttemptAt: isoTime(record.nextAttemptAt),
    deliveries: attempts.map((attempt) => JSON.parse(attempt)),
  };
}
