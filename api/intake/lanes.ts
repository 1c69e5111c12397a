/** Where a task runs: on the event loop if it is sure to be quick, and otherwise in a child process. */
import { buffer } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Pieces } from "../../shared/child/child.js";
import type { Settings } from "../../shared/service/settings.js";
import { Problem } from "../problem.js";
import { INLINE_BYTES, isDense, isQuick } from "./effort.js";
import { tooLargeToExport } from "./export.js";
import { type Death, Lane, TASK_SECONDS } from "./lane.js";
import { type Answer, type FilePart, type Output, performTask, type Task } from "./tasks.js";
import { type Fit, Turns } from "./turns.js";

export interface Work {
  tenant: string;
  /** What the task works on. It may be read more than once. */
  pieces: Pieces;
  /** About how many bytes that comes to, gunzipped. */
  bytes: number;
  /** Aborted when the caller has gone. */
  signal: AbortSignal;
  /** Takes the file that the task makes. */
  onPart?: (part: FilePart) => Promise<void>;
}

export type Perform = <T extends Task>(task: T, work: Work) => Promise<Output<T>>;

/** So many tenants can be busy at once, beside the one in the large lane. */
const EVERYDAY_LANES = 3;
const EVERYDAY_BYTES = 4 * 2 ** 20;
/** So much JSON takes about a second, beside which a cold start counts. */
const MODEST_BYTES = 16 * 2 ** 20;
const EVERYDAY_HEAP = { share: 1 / 4, leastMegabytes: 64 };
/** About how much heap a byte takes, of JSON and of tables. */
const HEAP_PER_BYTE = { plain: 16, dense: 128 };
const IDLE_SECONDS = { afterEveryday: 600, afterLarge: 2 };

function outputOf<T extends Task>(answer: Answer): Output<T> {
  if ("refusal" in answer) throw new Problem(answer.refusal.code, answer.refusal.detail, answer.refusal);
  return answer.output as Output<T>;
}

const bytesOf = ({ pieces }: Work): Promise<Buffer> => buffer(pieces as AsyncIterable<Uint8Array>);

/** For a process that serves one request at a time. */
export const performInline: Perform = async (task, work) =>
  outputOf<typeof task>(await performTask(task, await bytesOf(work), { handOver: work.onPart }));

/**
 * One lane has the whole of `FAIRMATCH_HEAP_MB`, so that one very large task is in memory at a time, however many have
 * arrived. The everyday lanes have less, and what proves too much for them is done again in the large one.
 */
export function openLanes(settings: Settings): { perform: Perform; close: () => void } {
  const heap = settings.FAIRMATCH_HEAP_MB;
  const lesserHeap = Math.min(heap, Math.max(EVERYDAY_HEAP.leastMegabytes, Math.floor(heap * EVERYDAY_HEAP.share)));
  const large = new Lane(heap);
  const everyday = Array.from({ length: EVERYDAY_LANES }, () => new Lane(lesserHeap));
  const isShared = new Set(settings.FAIRMATCH_API_KEYS.map(({ tenant }) => tenant)).size > 1;
  const turns = new Turns(large, everyday, isShared ? (lane) => lane.warm(IDLE_SECONDS.afterEveryday) : undefined);
  const lastInline = new Map<string, Promise<void>>();

  const fitOf = (task: Task, bytes: number): Fit => {
    if (bytes <= EVERYDAY_BYTES) return "everyday";
    if (bytes * HEAP_PER_BYTE[isDense(task) ? "dense" : "plain"] > lesserHeap * 2 ** 20) return "large";
    return bytes <= MODEST_BYTES && !isDense(task) ? "modest" : "either";
  };

  /** One of a tenant's tasks for each turn of the event loop, so that a burst of them lets other requests through. */
  const inline = async (task: Task, work: Work): Promise<Answer | undefined> => {
    const turn = (lastInline.get(work.tenant) ?? Promise.resolve()).then(() => nextTurn());
    lastInline.set(work.tenant, turn);
    await turn;
    const bytes = await bytesOf(work);
    return isQuick(task, bytes) ? performTask(task, bytes, { handOver: work.onPart }) : undefined;
  };

  const inChild = async (task: Task, work: Work, fit: Fit): Promise<Answer> => {
    const end = await turns.take(work.tenant, fit, work.signal, async (lane) => {
      const wasLarge = lane === large || fit === "either";
      const idleSeconds = wasLarge ? IDLE_SECONDS.afterLarge : IDLE_SECONDS.afterEveryday;
      let canRepeat = lane.heapMegabytes < heap;
      const end = await lane.run(task, work.pieces, idleSeconds, async (part) => {
        canRepeat = false;
        await work.onPart?.(part);
      });
      return end === "out-of-memory" && canRepeat ? "needs-more" : end;
    });
    if (!end) throw new Problem("malformed_body", "The caller has gone.");
    if (end === "needs-more") return inChild(task, work, "large");
    if (typeof end === "string") throw problemOf(end, task);
    return end;
  };

  return {
    perform: async (task, work) => {
      const answer = work.bytes <= INLINE_BYTES ? await inline(task, work) : undefined;
      return outputOf<typeof task>(answer ?? (await inChild(task, work, fitOf(task, work.bytes))));
    },
    close: () => {
      for (const lane of [large, ...everyday]) lane.close();
    },
  };
}

function problemOf(death: Death, task: Task): Problem {
  if (task.kind === "export" && death !== "killed") {
    return tooLargeToExport(task, death === "out-of-time" ? `in ${TASK_SECONDS} s` : "in the server's memory");
  }
  if (death === "out-of-memory") return new Problem("body_too_large", "This needs more memory than the server allows.");
  return new Problem("busy", "The server ran out of memory or time while reading this.", { retryAfterSeconds: 30 });
}
