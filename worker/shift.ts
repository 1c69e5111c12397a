import type { Store } from "../shared/store/store.js";

/** For a worker that must be gone by a set time, as on Lambda. */
export interface Term {
  /** From being told to stop until nothing runs. */
  graceMs: number;
  /** Until it is told to stop. */
  leftMs: () => number;
  /** Whether much of the term is still ahead, so that a job which starts now has about as good a run as it will get. */
  isEarly: () => boolean;
  /** Ends the term, since waiting for the store is paid for. */
  giveUp: () => void;
}

/** What a worker's jobs share. */
export interface Shift {
  store: Store;
  stopping: AbortSignal;
  term?: Term;
  /** Takes over work that needs no solver, and that the worker must finish before it stops. */
  setAside: (work: Promise<void>) => void;
}

const USUAL_GRACE_MS = 10_000;
/** By when each step of stopping is over, as shares of the grace. */
const STEPS = { lastWord: 0.6, cutOff: 0.8, handedBack: 0.9 };

/** How long an outage of Redis or the bucket is waited for within a term, while there is nothing to lose. */
export const TERM_PATIENCE_MS = 10_000;

/** In milliseconds from being told to stop. */
export function timeFor(step: keyof typeof STEPS, term?: Term): number {
  return STEPS[step] * (term?.graceMs ?? USUAL_GRACE_MS);
}

/** Waits for `work`, but no longer than so many milliseconds. No timer outlives that. */
export async function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.max(0, milliseconds));
  });
  await Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
}
