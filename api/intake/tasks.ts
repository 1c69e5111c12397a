/** The API's work whose time or memory grows with an instance. */
import type { Result } from "../../shared/result.js";
import { unpack } from "../../shared/service/packing.js";
import type { ResultTable } from "../../shared/tables/result-tables.js";
import { type Refusal, refusalOf } from "../problem.js";
import { readPreview } from "./preview.js";
import { type BodyTask, readBatch, readJob, validate } from "./requests.js";

export interface ExportTask {
  format: "csv" | "xlsx";
  table?: ResultTable;
}

async function exportResult({ format, table }: ExportTask, packedResult: Uint8Array): Promise<Uint8Array> {
  const { resultToCsv, resultToXlsx } = await import("../../shared/tables/write.js");
  const result = unpack<Result>(packedResult);
  return format === "csv" ? resultToCsv(result, table) : resultToXlsx(result);
}

const BODY_READERS = { job: readJob, batch: readBatch, validate, preview: readPreview };

export type Task = (BodyTask & { kind: keyof typeof BODY_READERS }) | (ExportTask & { kind: "export" });
export type Output<T extends Task> = T["kind"] extends keyof typeof BODY_READERS
  ? Awaited<ReturnType<(typeof BODY_READERS)[T["kind"]]>>
  : Uint8Array;
export type Answer = { output: unknown } | { refusal: Refusal };

export async function performTask(task: Task, bytes: Uint8Array): Promise<Answer> {
  try {
    return {
      output: await (task.kind === "export" ? exportResult(task, bytes) : BODY_READERS[task.kind](task, bytes)),
    };
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) throw error;
    return { refusal };
  }
}
