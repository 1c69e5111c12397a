import { Queue, QueueEvents } from "bullmq";
import { Redis } from "ioredis";
import { startProcess } from "../../test/support/processes.js";
import { startService } from "../../test/support/service.js";
import { generate } from "../families.js";
import { ratePerSecond, solveThrough } from "./support.js";

const PEOPLE = 100;
const JOBS = 2000;
const CALLERS = 16;

async function warmRate(work: () => Promise<unknown>): Promise<number> {
  await ratePerSecond(JOBS / 10, CALLERS, work);
  return ratePerSecond(JOBS, CALLERS, work);
}

/** Small jobs from submission to result on one worker, beside empty jobs on a bare queue in the same Redis. */
export async function throughput(): Promise<void> {
  const service = await startService();
  const bareWorker = startProcess(process.execPath, ["bench/service/noop-worker.mjs"], {
    REDIS_URL: service.redis.url,
  });
  const connection = new Redis(service.redis.url, { maxRetriesPerRequest: null });
  const queue = new Queue("noop", { connection }).setMaxListeners(0);
  const events = new QueueEvents("noop", { connection });
  try {
    const body = JSON.stringify({ instance: generate("city", PEOPLE) });
    const ours = await warmRate(() => solveThrough(service.url, body));
    const bare = await warmRate(async () => (await queue.add("noop", {})).waitUntilFinished(events));
    console.log(
      `Throughput, ${JOBS} jobs of ${PEOPLE} people from ${CALLERS} callers: ${ours.toFixed(0)} a second; ` +
        `a bare BullMQ no-op queue ${bare.toFixed(0)} a second (ratio ${(ours / bare).toFixed(2)})`,
    );
  } finally {
    await Promise.all([queue.close(), events.close(), bareWorker.stop()]);
    connection.disconnect();
    await service.stop();
  }
}
