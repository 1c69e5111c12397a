import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Store } from "../shared/store/store.js";
import { Sweeper } from "../shared/store/sweeper.js";
import { consume } from "./consumer.js";
import { drained } from "./drain.js";
import { atMost, type Term, timeFor } from "./shift.js";
import { runJob } from "./solve/run-job.js";
import { Solvers } from "./solve/solvers.js";
import { guardedAgent } from "./webhooks/agent.js";
import { deliver } from "./webhooks/deliver.js";
import { ATTEMPTS_AT_ONCE, Slots } from "./webhooks/slots.js";

/** A ticket also stalls when Redis has been away. Its worker gets this long to show that it is still solving. */
const RECONNECT_MS = 1000;

export interface Consumers {
  /** Resolves when nothing is left to do. */
  drained: () => Promise<void>;
  /** Hands back the jobs in hand, and ends the solvers. Of the store, only Redis can be used afterwards. */
  stop: () => Promise<void>;
}

/** Solves jobs and sends webhooks. */
export function startConsumers(store: Store, term?: Term): Consumers {
  const { settings, log } = store;
  const solvers = new Solvers(settings);
  // A term may well have nothing to solve.
  if (!term) solvers.warm();
  const agent = guardedAgent(settings);
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const inHand = new Set<Promise<unknown>>();
  const track = <Value>(work: Promise<Value>): Promise<Value> => {
    inHand.add(work);
    return work.finally(() => inHand.delete(work));
  };
  // The job stays running, and so another worker takes it over.
  const setAside = (work: Promise<void>): void =>
    void track(work).catch((error) => log.error({ error }, "a result could not be stored"));
  const shift = { store, stopping: signal, term, setAside };
  const courier = { store, agent, slots: new Slots(), stopping: signal };

  const sweeper = new Sweeper(store);
  const stopSolving = consume(store, "solve", settings.FAIRMATCH_CONCURRENCY, async (ticket, stalled) => {
    if (stalled) await sleep(RECONNECT_MS, undefined, { signal }).catch(() => {});
    return track(solvers.lend(stalled, (solver) => runJob(shift, solver, ticket)));
  });
  const stopDelivering = consume(store, "webhooks", ATTEMPTS_AT_ONCE, async (ticket) => {
    await deliver(courier, ticket);
    return "done";
  });
  log.info({ concurrency: settings.FAIRMATCH_CONCURRENCY }, "worker started");

  return {
    drained: async () => {
      // What a crash or an earlier release has left is not seen as owed before it is mended.
      await sweeper.sweep();
      await drained(shift, () => inHand.size > 0);
    },
    stop: async () => {
      stopping.abort();
      sweeper.stop();
      const finished = Promise.all([stopSolving(), stopDelivering()]).then(() => Promise.allSettled(inHand));
      await atMost(timeFor("cutOff", term), finished);
      // What still waits for the bucket or a receiver now fails, and so is handed back or put down for a retry.
      store.bucket?.close();
      const ended = Promise.all([solvers.close(), agent.destroy()]);
      await atMost(timeFor("handedBack", term) - timeFor("cutOff", term), Promise.all([finished, ended]));
      log.info("worker stopped");
    },
  };
}
