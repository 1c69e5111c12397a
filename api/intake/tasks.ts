/** The API's work whose time or memory grows with an instance. */
import { type Refusal, refusalOf } from "../problem.js";
import { type ExportTask, exportResult } from "./export.js";
import { readPreview } from "./preview.js";
import { type BodyTask, readBatch, readJob, validate } from "./requests.js";
import { PIECE_BYTES } from "./spool.js";

const BODY_READERS = { job: readJob, batch: readBatch, validate, preview: readPreview };

export type Task = (BodyTask & { kind: keyof typeof BODY_READERS }) | (ExportTask & { kind: "export" });
export type Output<T extends Task> = T["kind"] extends keyof typeof BODY_READERS
  ? Awaited<ReturnType<(typeof BODY_READERS)[T["kind"]]>>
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
