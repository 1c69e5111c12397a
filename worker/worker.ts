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

const WEBHOOKS_AT_ONCE = 50;
/** A ticket also stalls when Redis has been away. Its worker gets this long to show that it is still solving. */
const RECONNECT_MS = 1000;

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
  let jobsInHand = 0;

  const stopSweeper = startSweeper(store);
  const stopSolving = consume(store, "solve", settings.FAIRMATCH_CONCURRENCY, async (jobId, stalled) => {
    if (stalled) await sleep(RECONNECT_MS);
    jobsInHand++;
    return solvers.lend(stalled, (solver) => runJob(store, solver, jobId, signal)).finally(() => jobsInHand--);
  });
  const stopDelivering = consume(store, "webhooks", WEBHOOKS_AT_ONCE, async (ticket) => {
    await deliver(store, agent, ticket, signal);
    return "done";
  });
  log.info({ concurrency: settings.FAIRMATCH_CONCURRENCY }, "worker started");

  return {
    store,
    drained: () => drained(store, () => jobsInHand > 0, signal),
    stop: async () => {
      stopping.abort();
      stopSweeper();
      await Promise.all([stopSolving(), stopDelivering()]);
      solvers.close();
      await Promise.all([agent.destroy(), closeStore(store)]);
      log.info("worker stopped");
    },
  };
}
