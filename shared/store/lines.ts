/**
 * A webhook that finds no slot is *parked* in the line of whatever was full, and has no ticket in the queue meanwhile, so it
 * stands in nobody's way. Whoever sees a free slot calls the first of the line. In case that worker dies, so does the sweeper.
 */
import { pairsOf, reply } from "./connection.js";
import { key } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueWebhooks, restoreLost } from "./tickets.js";

const PAGE = 500;

const parkScript = script(`
evenWhenFull()
local ticket, line = ARGV[1], ARGV[2]
local dueAt = call('ZSCORE', key('owed', 'webhooks'), ticket)
if not dueAt then return end
unpark(ticket)
call('HSET', key('parked'), ticket, line)
call('ZADD', key(line), dueAt, ticket)
call('SADD', key('lines'), line)
`);

// Under a new name, since the queue may not have let go of the old one yet.
const callScript = script<string[]>(`
evenWhenFull()
for _, line in ipairs(ARGV) do
  local ticket, dueAt = unpack(call('ZRANGE', key(line), 0, 0, 'WITHSCORES'))
  if ticket then
    unpark(ticket)
    local id = string.match(ticket, '[^-]+')
    if get(id, 'deliveryTicket') == ticket then
      forgetWebhook(id)
      oweWebhook(id, dueAt)
    end
  end
end
return owed
`);

export async function park(store: Store, ticket: string, line: string): Promise<void> {
  await parkScript(store.redis, ticket, line);
}

/** Queues the first webhook of each line. */
export async function callNext(store: Store, lines: string[]): Promise<void> {
  if (lines.length > 0) await queueWebhooks(store, await callScript(store.redis, ...lines));
}

/** Queues each webhook that is owed, and neither parked nor in the queue; and moves every line on. */
export async function restoreWebhookTickets(store: Store): Promise<void> {
  const { redis } = store;
  let cursor = "0";
  do {
    const [next, flat] = await reply(redis.zscan(key("owed", "webhooks"), cursor, "COUNT", PAGE));
    const owed = pairsOf(flat).map(([id, score]) => ({ id, score: Number(score) }));
    const lines = owed.length > 0 ? await reply(redis.hmget(key("parked"), ...owed.map(({ id }) => id))) : [];
    const loose = owed.filter((_, index) => !lines[index]);
    await restoreLost(store, "webhooks", loose);
    cursor = next;
  } while (cursor !== "0");
  await callNext(store, await reply(redis.smembers(key("lines"))));
}
