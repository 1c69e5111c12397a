/** The API's work whose time or memory grows with an instance. */
import { type Refusal, refusalOf } from "../problem.js";
import { type ExportTask, exportResult } from "./export.js";
import { readPreview } from "./preview.js";
import { type BodyTask, type Prepared, readBatch, readJob, validate } from "./requests.js";
import { type DerivedTask, readRerun } from "./rerun.js";
import { PIECE_BYTES } from "./spool.js";
import { readQuestion } from "./why-not.js";

const BODY_READERS = { job: readJob, batch: readBatch, validate, preview: readPreview };

/** Those that make a new job of a stored one. */
const DERIVERS = { rerun: readRerun, "why-not": readQuestion };

export type BodyKind = keyof typeof BODY_READERS;
export type DerivedKind = keyof typeof DERIVERS;
export type Task =
  (BodyTask & { kind: BodyKind }) | (DerivedTask & { kind: DerivedKind }) | (ExportTask & { kind: "export" });
export type Output<T extends Task> = T["kind"] extends BodyKind
  ? Awaited<ReturnType<(typeof BODY_READERS)[T["kind"]]>>
  : T["kind"] extends DerivedKind
    ? Prepared
    : undefined;
export type Answer = { output: unknown } | { refusal: Refusal };

/** An export is handed over in pieces once it is built, so that the API never holds all of it. */
export interface FilePart {
  piece: Uint8Array;
  fileBytes: number;
}

export async function performTask(
  task: Task,
  bytes: Uint8Array,
  { handOver }: { handOver?: (part: FilePart) => Promise<void> },
): Promise<Answer> {
  try {
    if ("job" in task) return { output: await DERIVERS[task.kind](task, bytes) };
    if (task.kind !== "export") return { output: await BODY_READERS[task.kind](task, bytes) };
    const file = await exportResult(task, bytes);
    for (let start = 0; start < file.length; start += PIECE_BYTES) {
      await handOver?.({ piece: file.subarray(start, start + PIECE_BYTES), fileBytes: file.length });
    }
    return { output: undefined };
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) throw error;
    return { refusal };
  }
}
