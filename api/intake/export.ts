import { issueAt } from "../../shared/errors.js";
import type { Result } from "../../shared/result.js";
import { unpack } from "../../shared/service/packing.js";
import type { ResultTable } from "../../shared/tables/result-tables.js";
import { type Problem, problemWith } from "../problem.js";

export interface ExportTask {
  format: "csv" | "xlsx";
  table?: ResultTable;
}

export async function exportResult(task: ExportTask, packedResult: Uint8Array): Promise<Uint8Array> {
  const { resultToCsv, resultToXlsx } = await import("../../shared/tables/write.js");
  const result = unpack<Result>(packedResult);
  try {
    return task.format === "csv" ? resultToCsv(result, task.table) : await resultToXlsx(result);
  } catch (error) {
    // A string, list or buffer would be longer than the engine allows.
    throw error instanceof RangeError ? tooLargeToExport(task, "as one file") : error;
  }
}

export function tooLargeToExport({ format }: ExportTask, how: string): Problem {
  const message = `this result's ${format.toUpperCase()} is too large to build ${how}; take it as JSON`;
  return problemWith("limit_exceeded", [issueAt(["format"], message)]);
}
