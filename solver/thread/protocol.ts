import type { MessagePort } from "node:worker_threads";
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { StopReason } from "../../shared/result.js";
import type { Findings } from "../plan/findings.js";
import type { HeadStart } from "../plan/head-start.js";

export interface Request {
  compact: CompactInstance;
  /** The `Draw` follows here. Making it takes the names, which only the caller has, and meanwhile people are merged. */
  lots: MessagePort;
  options: ResolvedOptions;
  headStart: HeadStart | undefined;
  /** By `now`. */
  deadline: number;
  /** Shared, since a busy thread reads no messages. Its one entry becomes 1 on cancellation. */
  cancelled: Int32Array;
}

export type Reply = { findings: Findings } | { stopReason: StopReason };

/** Milliseconds on a steady clock that all threads share. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
