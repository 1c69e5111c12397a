/** The entry of a solver's process: all the work whose time or memory grows with the instance. */
import { serveTasks } from "../../shared/child/serve-tasks.js";
import { InputError } from "../../shared/errors.js";
import type { Instance } from "../../shared/instance/schema.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { Progress, Result } from "../../shared/result.js";
import { summaryOf } from "../../shared/service/job.js";
import { pack, unpack } from "../../shared/service/packing.js";
import type { Source } from "../../shared/source.js";
import type { PackedResult } from "../../shared/store/results.js";
import type { Question } from "../../shared/why-not.js";
import { type SolveOptions, solve } from "../../solver/solve.js";
import { resume } from "../../solver/start/resume.js";
import { warmUp } from "../../solver/thread/pool.js";
import { answerQuestion } from "./question.js";

export interface Task {
  options: ResolvedOptions;
  /** The task's bytes begin with the instance. With a question, the job's source follows. */
  question?: Question & { sourceBytes: number };
  /** The last `bytes` are an earlier attempt's result, which took `seconds`. */
  saved?: { bytes: number; seconds: number };
}

export type Note = { progress: Progress } | { best: PackedResult } | { savedIsUnsound: true };

/** A job with no time left still has its saved allocation verified. */
const LEAST_SECONDS = 0.001;
/** Of the progress in so long, only the latest is sent: for a small job, the messages would cost more than the solve. */
const QUIET_MS = 50;

const packed = (result: Result): PackedResult => ({ packed: pack(result), summary: summaryOf(result) });

warmUp();
serveTasks<Task, PackedResult, Note>(async (task, bytes, { signal, note }) => {
  const quietUntil = performance.now() + QUIET_MS;
  let held: Note | undefined;
  const sendHeld = (): void => {
    if (held) note(held);
    held = undefined;
  };
  const noteSparingly = (next: Note): void => {
    if ("progress" in next) held = next;
    else note(next);
    if (performance.now() >= quietUntil) sendHeld();
  };
  const timer = setTimeout(sendHeld, QUIET_MS + 1);
  try {
    return await solveTask(task, bytes, signal, noteSparingly);
  } finally {
    clearTimeout(timer);
    sendHeld();
  }
});

async function solveTask(
  { options, question, saved }: Task,
  bytes: Buffer,
  signal: AbortSignal,
  note: (note: Note) => void,
): Promise<PackedResult> {
  const end = bytes.length - (saved?.bytes ?? 0);
  const instanceEnd = end - (question?.sourceBytes ?? 0);
  const instance = unpack<Instance>(bytes.subarray(0, instanceEnd));
  const after = (seconds: number): SolveOptions => ({
    ...options,
    timeLimitSeconds: Math.max(LEAST_SECONDS, options.timeLimitSeconds - seconds),
    signal,
    onProgress: (progress) => note({ progress: { ...progress, elapsedSeconds: seconds + progress.elapsedSeconds } }),
    onBest: (best) => note({ best: packed(best) }),
  });
  const run = (seconds: number, earlier?: Result): Promise<Result> => {
    if (!question) return earlier ? resume(instance, earlier, after(seconds)) : solve(instance, after(seconds));
    const source = unpack<Source>(bytes.subarray(instanceEnd, end));
    return answerQuestion(
      instance,
      source,
      { person: question.person, place: question.place },
      after(seconds),
      earlier,
    );
  };
  if (saved) {
    try {
      return packed(await run(saved.seconds, unpackSaved(bytes.subarray(end))));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      note({ savedIsUnsound: true });
    }
  }
  return packed(await run(0));
}

function unpackSaved(bytes: Uint8Array): Result {
  try {
    return unpack(bytes);
  } catch {
    throw new InputError("invalid_result", []);
  }
}
