import { serveHealth } from "../../worker/health.js";
import { startWorker } from "../../worker/worker.js";
import { runUntilStopped } from "./lifetime.js";

export function workerCommand({ drain, health }: { drain?: boolean; health?: boolean }): Promise<never> {
  return runUntilStopped(async ({ settings, log, own, signalled }) => {
    const worker = own(await startWorker(settings, log));
    if (health) log.info(`health checks listening on ${await serveHealth(worker, settings.HOST, settings.PORT)}`);
    await Promise.race(drain ? [signalled, worker.drained()] : [signalled]);
  });
}
