import { setTimeout as sleep } from "node:timers/promises";
import { startService } from "../../test/support/service.js";
import { generate } from "../families.js";
import { send } from "./support.js";

const PEOPLE = 1_000_000;
const EVERY_MS = 10;

/** Asks on a fixed beat, not after each answer, so that a stall counts for every request that it would hold up. */
async function timesDuring(work: Promise<unknown>, url: string): Promise<string> {
  const answers: Promise<number>[] = [];
  const beat = setInterval(() => {
    const start = performance.now();
    answers.push(send(url).then(() => performance.now() - start));
  }, EVERY_MS);
  await work.finally(() => clearInterval(beat));
  const times = (await Promise.all(answers)).sort((a, b) => a - b);
  const at = (share: number): string => times[Math.ceil(share * times.length) - 1].toFixed(1);
  return `p50 ${at(0.5)} ms, p99 ${at(0.99)} ms, worst ${at(1)} ms of ${times.length} requests`;
}

/** The time to get a job's status while a very large instance is uploaded and solved, beside that when idle. */
export async function latency(): Promise<void> {
  const body = Buffer.from(JSON.stringify({ instance: generate("city", PEOPLE) }));
  const service = await startService();
  try {
    const jobs = `${service.url}/v1/jobs`;
    const small = await service.client.submit({ instance: generate("city", 100) });
    await service.client.wait(small.id);
    console.log(`Status when idle: ${await timesDuring(sleep(3000), `${jobs}/${small.id}`)}`);

    const start = performance.now();
    const seconds = (): string => ((performance.now() - start) / 1000).toFixed(1);
    const large = send<{ id: string }>(jobs, body).then(async ({ id }) => {
      const accepted = seconds();
      const { state, summary } = await service.client.wait(id);
      return `${(body.length / 2 ** 20).toFixed(0)} MB, accepted after ${accepted} s, ${summary?.status ?? state} after ${seconds()} s`;
    });
    const times = await timesDuring(large, `${jobs}/${small.id}`);
    console.log(`Status during a job of ${PEOPLE} people (${await large}): ${times}`);
  } finally {
    await service.stop();
  }
}
