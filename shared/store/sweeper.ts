import { reply, StoreError } from "./connection.js";
import { key } from "./keys.js";
import { restoreWebhookTickets } from "./lines.js";
import { script } from "./script.js";
import { QUEUES, type Store } from "./store.js";
import { restoreSolveTickets } from "./turns.js";

const INTERVAL_MS = 2000;
const PAGE = 500;

const takeTurn = script<"OK" | null>(`
evenWhenFull()
return call('SET', key('sweep'), 1, 'NX', 'PX', ARGV[1])
`);

const unlistExpired = script<number>(`
local expired = call('ZRANGEBYSCORE', key('expiring'), 0, now, 'LIMIT', 0, ${PAGE})
for _, entry in ipairs(expired) do unlist(string.match(entry, '(%S+) (%S+)')) end
return #expired
`);

/**
 * Looks at the next page of the unfinished jobs, of those that have ended, and of the accounts. An earlier release leaves
 * jobs that are in no tenant's turn or account, and data expires without a word.
 */
const audit = script<string[]>(`
evenWhenFull()
local pages = {
  call('ZSCAN', key('owed', 'solve'), ARGV[1], 'COUNT', ${PAGE}),
  call('ZSCAN', key('expiring'), ARGV[2], 'COUNT', ${PAGE}),
  call('HSCAN', key('charges'), ARGV[3], 'COUNT', ${PAGE}),
}
for index = 1, #pages[1][2], 2 do
  local id = pages[1][2][index]
  local state = get(id, 'state')
  if state == 'queued' then awaitTurn(get(id, 'tenant'), id) end
  if state ~= 'queued' and state ~= 'running' then call('ZREM', key('owed', 'solve'), id) end
end
for _, page in ipairs(pages) do
  for index = 1, #page[2], 2 do charge(string.match(page[2][index], '%S+$')) end
end
return { pages[1][1], pages[2][1], pages[3][1] }
`);

async function sweep(store: Store, cursors: string[]): Promise<void> {
  if (!(await takeTurn(store.redis, INTERVAL_MS * 0.9))) return;
  while ((await unlistExpired(store.redis)) > 0);
  Object.assign(cursors, await audit(store.redis, ...cursors));
  await restoreSolveTickets(store);
  await restoreWebhookTickets(store);
  // Nothing reads BullMQ's event streams, and they would keep the ids of erased jobs.
  await reply(store.redis.unlink(QUEUES.map((name) => key(name, "events"))));
}

/** Mends what a crash left half done, and clears away what has expired. Processes take turns. Returns how to stop. */
export function startSweeper(store: Store): () => void {
  const cursors = ["0", "0", "0"];
  const run = (): Promise<void> =>
    sweep(store, cursors).catch((error) => {
      if (!(error instanceof StoreError)) store.log.error({ error }, "the sweep failed");
    });
  const timer = setInterval(run, INTERVAL_MS);
  void run();
  return () => clearInterval(timer);
}
