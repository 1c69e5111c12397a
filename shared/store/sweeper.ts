import { reply, StoreError } from "./connection.js";
import { key } from "./keys.js";
import { script } from "./script.js";
import { QUEUES, type Store } from "./store.js";
import { restoreTickets } from "./tickets.js";

const INTERVAL_MS = 2000;

const takeTurn = script<"OK" | null>(`
evenWhenFull()
return call('SET', key('sweep'), 1, 'NX', 'PX', ARGV[1])
`);

const unlistExpired = script<number>(`
local expired = call('ZRANGEBYSCORE', key('expiring'), 0, now, 'LIMIT', 0, 500)
for _, entry in ipairs(expired) do unlist(string.match(entry, '(%S+) (%S+)')) end
return #expired
`);

async function sweep(store: Store): Promise<void> {
  if (!(await takeTurn(store.redis, INTERVAL_MS * 0.9))) return;
  for (const name of QUEUES) await restoreTickets(store, name);
  while ((await unlistExpired(store.redis)) > 0);
  // Nothing reads BullMQ's event streams, and they would keep the ids of erased jobs.
  await reply(store.redis.unlink(QUEUES.map((name) => key(name, "events"))));
}

/** Mends what a crash left half done, and clears away what has expired. Processes take turns. Returns how to stop. */
export function startSweeper(store: Store): () => void {
  const run = (): Promise<void> =>
    sweep(store).catch((error) => {
      if (!(error instanceof StoreError)) store.log.error({ error }, "the sweep failed");
    });
  const timer = setInterval(run, INTERVAL_MS);
  void run();
  return () => clearInterval(timer);
}
