import type { Redis } from "ioredis";
import { settled } from "../../shared/store/connection.js";
import { answers } from "../../shared/store/redis/silence.js";

/** A new connection costs little, so an old one is not waited for long. */
const PING_MS = 500;
/** The old connection's error and its closing may both come before the outcome of a new one. */
const EVENTS_TO_OUTCOME = 3;
/** An attempt that fails later than this was a new one. */
const RECONNECT_MS = 2000;

/**
 * While the process was frozen, Redis may have closed the connection or a NAT forgotten it, and it still looks open.
 * Resolves once it has answered, or another has been tried.
 */
export async function thaw(redis: Redis): Promise<void> {
  const { stream } = redis;
  const silence = setTimeout(() => stream?.destroy(), PING_MS);
  await answers(redis);
  clearTimeout(silence);
  const giveUpAt = performance.now() + RECONNECT_MS;
  for (let events = 0; events < EVENTS_TO_OUTCOME && performance.now() < giveUpAt; events++) await settled(redis);
}
