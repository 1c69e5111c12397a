/** A worker on AWS Lambda. Each invocation starts one, and has stopped all of it, connections too, before it returns. */
import { createLog } from "../shared/service/log.js";
import { readSettings } from "../shared/service/settings.js";
import { closeStore, openStore, type Store } from "../shared/store/store.js";
import { announceAwake, wakeIfOwed } from "../shared/store/wake.js";
import { startConsumers } from "./consumers.js";
import { atMost, type Term } from "./shift.js";
import { startWarnings } from "./warnings.js";

/** The longest that Lambda allows. */
const LONGEST_MS = 900_000;
/** Of the invocation: for stopping, which a million people need some ten seconds for; and for waking the next. */
const RESERVED = { grace: { share: 0.25, mostMs: 40_000 }, last: { share: 0.1, mostMs: 3000 } };

export interface WorkerReport {
  /** `out-of-time`: work may be left. `unavailable`: Redis or the bucket is away, and the log says why. */
  stopReason: "drained" | "out-of-time" | "unavailable";
}

type StopReason = WorkerReport["stopReason"];

let hasWarned = false;

/** Whatever the event, solves jobs and sends webhooks until nothing is owed or the time is nearly up. */
export async function handler(
  _event?: unknown,
  context?: { getRemainingTimeInMillis?: () => number },
): Promise<WorkerReport> {
  const totalMs = context?.getRemainingTimeInMillis?.() ?? LONGEST_MS;
  const endsAt = performance.now() + totalMs;
  const settings = readSettings();
  const log = createLog(settings);
  if (!hasWarned) for (const warning of startWarnings(settings, process.env)) log.warn(warning);
  hasWarned = true;

  const store = await openStore(settings, log);
  try {
    const stopReason = await serveTerm(store, endsAt, totalMs);
    // An outage is left to the schedule. Otherwise work may also have arrived while this worker was stopping.
    if (stopReason !== "unavailable")
      await atMost((endsAt - performance.now()) * 0.7, wakeIfOwed(store, "startable", "webhooks"));
    log.info({ stopReason }, "invocation ended");
    return { stopReason };
  } finally {
    await closeStore(store);
  }
}

async function serveTerm(store: Store, endsAt: number, totalMs: number): Promise<StopReason> {
  const [graceMs, lastMs] = [RESERVED.grace, RESERVED.last].map(({ share, mostMs }) =>
    Math.min(share * totalMs, mostMs),
  );
  const leftMs = (): number => Math.max(0, Math.round(endsAt - lastMs - graceMs - performance.now()));
  let stopReason: StopReason = "out-of-time";
  let end: (reason: StopReason) => void;
  const ended = new Promise<void>((resolve) => {
    end = (reason) => {
      stopReason = reason;
      end = () => {};
      resolve();
    };
  });
  const term: Term = { graceMs, leftMs, isEarly: () => leftMs() > totalMs / 4, giveUp: () => end("unavailable") };

  void announceAwake(store).catch(() => {});
  const consumers = startConsumers(store, term);
  try {
    await atMost(leftMs(), Promise.race([ended, consumers.drained().then(() => end("drained"))]));
    return stopReason;
  } finally {
    await consumers.stop();
  }
}
