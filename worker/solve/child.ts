/** The entry of a solver's process: all the work whose time or memory grows with the instance. */
import { serveTasks } from "../../shared/child/serve-tasks.js";
import type { Instance } from "../../shared/instance/schema.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { Progress } from "../../shared/result.js";
import { type Summary, summaryOf } from "../../shared/service/job.js";
import { pack, unpack } from "../../shared/service/packing.js";
import { solve } from "../../solver/index.js";
import { warmUp } from "../../solver/thread/pool.js";

export interface Solved {
  packed: Uint8Array;
  summary: Summary;
}

warmUp();
serveTasks<ResolvedOptions, Solved, Progress>(async (options, packedInstance, { signal, note }) => {
  const result = await solve(unpack<Instance>(packedInstance), { ...options, signal, onProgress: note });
  return { packed: pack(result), summary: summaryOf(result) };
});
