/** Outlasting an outage: whatever the page asks of the server is asked again until there is an answer. */
import { computed, signal } from "@preact/signals";
import { ApiError } from "./request.js";

const FIRST_PAUSE_MILLISECONDS = 500;
const LONGEST_PAUSE_MILLISECONDS = 4000;
/** A large request that fails so often while the server answers others is taken to be too large or slow for a proxy. */
const MOST_FAILURES_WHILE_UP = 4;

const waiting = signal(0);
export const isWaiting = computed(() => waiting.value > 0);

/** Waits, and then rejects if the page has been left. */
export async function pause(milliseconds: number, left: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  left.throwIfAborted();
}

/** `work` must be safe to repeat. */
export async function persistently<Value>(
  left: AbortSignal,
  work: () => Promise<Value>,
  { isLarge = false } = {},
): Promise<Value> {
  let pauses = 0;
  let failuresWhileUp = 0;
  try {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        left.throwIfAborted();
        if (!mayPass(error)) throw error;
        failuresWhileUp = isLarge && !error.code && (await isUp(left)) ? failuresWhileUp + 1 : 0;
        if (failuresWhileUp >= MOST_FAILURES_WHILE_UP) throw error;
      }
      if (pauses === 0) waiting.value++;
      await pause(Math.min(FIRST_PAUSE_MILLISECONDS * 2 ** pauses++, LONGEST_PAUSE_MILLISECONDS), left);
    }
  } finally {
    if (pauses > 0) waiting.value--;
  }
}

export function mayPass(error: unknown): error is ApiError {
  if (!(error instanceof ApiError) || error.code === "storage_full") return false;
  return [0, 502, 503, 504].includes(error.status) || error.code === "rate_limited";
}

function isUp(left: AbortSignal): Promise<boolean> {
  return fetch("healthz", { signal: left }).then(
    ({ ok }) => ok,
    () => false,
  );
}
