import { setTimeout as sleep } from "node:timers/promises";

/** The first truthy value that `look` gives. */
export async function until<T>(
  look: () => T | Promise<T>,
  what = look.toString(),
): Promise<NonNullable<Exclude<T, false>>> {
  for (const giveUpAt = Date.now() + 45_000; Date.now() < giveUpAt; await sleep(25)) {
    const value = await look();
    if (value) return value as never;
  }
  throw new Error(`Gave up waiting for ${what}`);
}
