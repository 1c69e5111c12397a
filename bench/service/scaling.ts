import { startService } from "../../test/support/service.js";
import { generate } from "../families.js";

const PEOPLE = 15_000;
const JOBS = 24;

/** The same CPU-bound batch on one worker and on two. */
export async function scaling(): Promise<void> {
  const service = await startService();
  const job = { instance: generate("city-cost", PEOPLE) };
  const secondsFor = async (length: number): Promise<number> => {
    const { id } = await service.client.submitBatch({ jobs: Array(length).fill(job) });
    const { counts, createdAt, finishedAt } = await service.client.waitForBatch(id);
    if (counts.completed !== length) throw new Error(`The batch ended as ${JSON.stringify(counts)}`);
    return (Date.parse(finishedAt as string) - Date.parse(createdAt)) / 1000;
  };
  // A new solver process is several times slower until its code has been compiled.
  const warmSeconds = (): Promise<number> => secondsFor(2 * JOBS).then(() => secondsFor(JOBS));
  try {
    const one = await warmSeconds();
    await service.addWorker();
    const two = await warmSeconds();
    console.log(
      `Scaling, ${JOBS} jobs of ${PEOPLE} people with costs: one worker ${one.toFixed(1)} s, ` +
        `two ${two.toFixed(1)} s (${(one / two).toFixed(2)} times as fast)`,
    );
  } finally {
    await service.stop();
  }
}
