import { Agent, request } from "undici";

const dispatcher = new Agent();

/** Lighter than `fetch`, since the load shares its cores with what it measures. */
export async function send<Answer>(url: string, body?: string | Buffer): Promise<Answer> {
  const response = await request(url, { dispatcher, method: body ? "POST" : "GET", body });
  const text = await response.body.text();
  if (response.statusCode >= 300) throw new Error(`${url} answered ${text}`);
  return JSON.parse(text);
}

/** How many times a second `work` is done, by so many callers at once. */
export async function ratePerSecond(count: number, callers: number, work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  let left = count;
  const caller = async (): Promise<void> => {
    while (left-- > 0) await work();
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return (1000 * count) / (performance.now() - start);
}

/** Submits a job and fetches its result, which must be optimal. */
export async function solveThrough(url: string, body: string | Buffer): Promise<void> {
  const { id } = await send<{ id: string }>(`${url}/v1/jobs`, body);
  const { status } = await send<{ status: string }>(`${url}/v1/jobs/${id}/result?wait=300`);
  if (status !== "optimal") throw new Error(`${id} ended ${status}`);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
