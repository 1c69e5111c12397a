import { sweepBucket } from "./blobs/erasure.js";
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
return call('SET', key(ARGV[2]), 1, 'NX', 'PX', ARGV[1])
`);

const unlistExpired = script<number>(`
local expired = call('ZRANGEBYSCORE', key('expiring'), 0, now, 'LIMIT', 0, ${PAGE})
for _, entry in ipairs(expired) do unlist(string.match(entry, '(%S+) (%S+)')) end
return #expired
`);

/**
 * Looks at the next page of the unfinished jobs, of those that have ended, of the accounts and of the sources. An earlier
 * release leaves jobs that are in no tenant's turn or account, and the source of a job that it ends or erases. And data
 * expires without a word.
 */
const audit = script(`
evenWhenFull()
local cursors = cjson.decode(call('GET', key('audited')) or '["0","0","0"]')
local pages = {
  call('ZSCAN', key('owed', 'solve'), cursors[1], 'COUNT', ${PAGE}),
  call('ZSCAN', key('expiring'), cursors[2], 'COUNT', ${PAGE}),
  call('HSCAN', key('charges'), cursors[3], 'COUNT', ${PAGE}),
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
local sources = call('ZSCAN', key('sources'), cursors[4] or '0', 'COUNT', ${PAGE})
for index = 1, #sources[2], 2 do
  local id = sources[2][index]
  local expiresAt = get(id, 'expiresAt')
  if not get(id, 'tenant') then
    dropSource(id)
  elseif expiresAt then
    call('PEXPIREAT', key(id, 'source'), expiresAt)
  end
end
local reached = cjson.encode({ pages[1][1], pages[2][1], pages[3][1], sources[1] })
if reached:find('[1-9]') then call('SET', key('audited'), reached) else call('DEL', key('audited')) end
`);

async function sweepRedis(store: Store): Promise<void> {
  while ((await unlistExpired(store.redis)) > 0);
  await audit(store.redis);
  await restoreSolveTickets(store);
  await restoreWebhookTickets(store);
  // Nothing reads BullMQ's event streams, and they would keep the ids of erased jobs.
  await reply(store.redis.unlink(QUEUES.map((name) => key(name, "events"))));
}

/** Mends what a crash left half done, and clears away what has expired. Processes take turns at it. */
export class Sweeper {
  private readonly store: Store;
  private readonly stopping = new AbortController();
  private readonly timer = setInterval(() => this.sweepInTurn(), INTERVAL_MS);
  /** The bucket may be slow, and must not hold up the rest. */
  private inBucket?: Promise<void>;

  constructor(store: Store) {
    this.store = store;
    void this.sweepInTurn();
  }

  /** Whether or not it is this process's turn. Never fails. */
  async sweep(): Promise<void> {
    await this.inBucket;
    await this.sweepBoth();
  }

  stop(): void {
    clearInterval(this.timer);
    this.stopping.abort();
  }

  private async sweepInTurn(): Promise<void> {
    // A process that lacks the bucket must not take the turns of those that have it.
    const turn = this.store.bucket ? "sweep:bucket" : "sweep";
    if (await this.logged(takeTurn(this.store.redis, INTERVAL_MS * 0.9, turn))) await this.sweepBoth();
  }

  private async sweepBoth(): Promise<void> {
    const { store, stopping } = this;
    if (stopping.signal.aborted) return;
    this.inBucket ??= this.logged(sweepBucket(store, stopping.signal)).finally(() => {
      this.inBucket = undefined;
    });
    await Promise.all([this.inBucket, this.logged(sweepRedis(store))]);
  }

  private logged<Value>(work: Promise<Value>): Promise<Value | undefined> {
    return work.catch((error) => {
      if (!(error instanceof StoreError)) this.store.log.error({ error }, "the sweep failed");
      return undefined;
    });
  }
}
