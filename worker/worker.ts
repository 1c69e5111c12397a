import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../shared/service/log.js";
import type { Settings } from "../shared/service/settings.js";
import { closeStore, openStore, type Store } from "../shared/store/store.js";
import { startSweeper } from "../shared/store/sweeper.js";
import { consume } from "./consumer.js";
import { drained } from "./drain.js";
import { runJob } from "./solve/run-job.js";
import { Solvers } from "./solve/solvers.js";
import { guardedAgent } from "./webhooks/agent.js";
import { deliver } from "./webhooks/deliver.js";
import { ATTEMPTS_AT_ONCE, Slots } from "./webhooks/slots.js";

/** A ticket also stalls when Redis has been away. Its worker gets this long to show that it is still solving. */
const RECONNECT_MS = 1000;
/** For results that wait for room to be handed back. */
const HAND_BACK_MS = 1000;

export interface RunningWorker {
  store: Store;
  /** Resolves when nothing is left to do. */
  drained: () => Promise<void>;
  /** Hands back the jobs in hand, and ends the solvers. */
  stop: () => Promise<void>;
}

export async function startWorker(settings: Settings, log: Log): Promise<RunningWorker> {
  const store = await openStore(settings, log);
  const solvers = new Solvers(settings);
  const agent = guardedAgent(settings);
  const stopping = new AbortController();
  const { signal } = stopping;
  const inHand = new Set<Promise<unknown>>();
  const track = <Value>(work: Promise<Value>): Promise<Value> => {
    inHand.add(work);
    return work.finally(() => inHand.delete(work));
  };
  // The job stays running, and so another worker takes it over.
  const setAside = (work: Promise<void>): void =>
    void track(work).catch((error) => log.error({ error }, "a result could not be stored"));
  const shift = { store, stopping: signal, setAside };
  const courier = { store, agent, slots: new Slots(), stopping: signal };

  const stopSweeper = startSweeper(store);
  const stopSolving = consume(store, "solve", settings.FAIRMATCH_CONCURRENCY, async (ticket, stalled) => {
    if (stalled) await sleep(RECONNECT_MS);
    return track(solvers.lend(stalled, (solver) => runJob(shift, solver, ticket)));
  });
  const stopDelivering = consume(store, "webhooks", ATTEMPTS_AT_ONCE, async (ticket) => {
    await deliver(courier, ticket);
    return "done";
  });
  log.info({ concurrency: settings.FAIRMATCH_CONCURRENCY }, "worker started");

  return {
    store,
    drained: () => drained(store, () => inHand.size > 0, signal),
    stop: async () => {
      stopping.abort();
      stopSweeper();
      await Promise.all([stopSolving(), stopDelivering()]);
      solvers.close();
      await Promise.race([Promise.allSettled(inHand), sleep(HAND_BACK_MS)]);
      await Promise.all([agent.destroy(), closeStore(store)]);
      log.info("worker stopped");
    },
  };
}
