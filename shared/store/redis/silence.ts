/**
 * Drops a connection that owes an answer and sends nothing, as after a NAT or a proxy has forgotten it.
 *
 * ioredis's `socketTimeout` goes by the clock, and so also drops a sound connection whose process was blocked or frozen,
 * or whose command is still on its way. Here time is counted in ticks, between any two of which the socket is read.
 */
import type { Redis } from "ioredis";

const TICK_MS = 1000;
/** With nothing asked for this many ticks, a connection is pinged. */
const IDLE_TICKS = 3;
const SILENT_TICKS = 5;
/** Sending cannot be watched, since the system takes a whole piece at once. So a command gets the time of a slow link. */
const SLOWEST_BYTES_PER_TICK = 64 * 1024;

export function dropWhenSilent(redis: Redis): void {
  let timer: NodeJS.Timeout | undefined;
  redis.on("close", () => clearInterval(timer));
  redis.on("connect", () => {
    const { stream } = redis;
    let [heard, idle, silent] = [0, 0, 0];
    const tick = (): void => {
      if (stream.bytesRead !== heard) [heard, idle, silent] = [stream.bytesRead, 0, 0];
      const oldest = redis.commandQueue.peekFront()?.command;
      if (!oldest) {
        if (++idle >= IDLE_TICKS && redis.status === "ready") redis.ping().catch(() => {});
      } else if (++silent > SILENT_TICKS + ticksFor(oldest)) {
        stream.destroy(Object.assign(new Error("the connection has gone silent"), { code: "ETIMEDOUT" }));
      }
    };
    timer = setInterval(tick, TICK_MS).unref();
  });
}

/** How long a sound Redis may take over a command. BullMQ's workers block on BZPOPMIN, whose last argument is in seconds. */
function ticksFor({ name, args }: { name: string; args: unknown[] }): number {
  if (name === "bzpopmin") return (Number(args.at(-1)) * 1000) / TICK_MS;
  const bytes = args.reduce((sum: number, arg) => sum + ((arg as string | Buffer).length ?? 0), 0);
  return bytes / SLOWEST_BYTES_PER_TICK;
}

/** Whether a connection answers, if only with an error, before it is dropped. */
export function answers(redis: Redis): Promise<boolean> {
  return new Promise((resolve) => {
    if (redis.status !== "ready") return resolve(false);
    const dropped = (): void => resolve(false);
    const answered = (): void => {
      redis.off("close", dropped);
      resolve(true);
    };
    redis.once("close", dropped).ping().then(answered, answered);
  });
}
