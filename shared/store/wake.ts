/** Where workers run only on demand: asks for one when work is waiting. While one is on its way, nobody asks again. */
import { reasonOf } from "./aws/sdk.js";
import { reply } from "./connection.js";
import { key } from "./keys.js";
import { readBacklog } from "./load.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

/** After this long, a worker that was asked for and has not come is asked for again. */
const ON_ITS_WAY_MS = 10_000;

const askScript = script<"OK" | null>(`
evenWhenFull()
return call('SET', key('waking'), 1, 'NX', 'PX', ${ON_ITS_WAY_MS})
`);

/** Never fails. */
export async function wakeWorker(store: Store): Promise<void> {
  const { redis, waker, log } = store;
  if (!waker || !(await askScript(redis).catch(() => null))) return;
  try {
    await waker.invoke();
  } catch (error) {
    log.warn(
      { reason: reasonOf(error) },
      "FAIRMATCH_WORKER_FUNCTION could not be invoked; the work waits for its schedule",
    );
  }
}

/** Never fails. A worker leaves out `erasures`: it has just tried them, and would wake one after another if they fail. */
export async function wakeIfOwed(store: Store, ...kinds: ("startable" | "webhooks" | "erasures")[]): Promise<void> {
  const backlog = store.waker && (await readBacklog(store, 0).catch(() => undefined));
  if (backlog && kinds.some((kind) => backlog[kind] > 0)) await wakeWorker(store);
}

/** Said by a worker before it looks for work, so that whatever arrives later wakes another. */
export async function announceAwake({ redis }: Store): Promise<void> {
  await reply(redis.unlink(key("waking")));
}
