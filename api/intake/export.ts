import { issueAt } from "../../shared/errors.js";
import type { Result } from "../../shared/result.js";
import type { ExportTable } from "../../shared/tables/result-tables.js";
import type { Allocated } from "../../shared/tables/results/own-table.js";
import { type Problem, problemWith } from "../problem.js";
import { type Part, type StoredTask, unpackStored } from "./stored.js";

export interface Export {
  format: "csv" | "xlsx";
  table?: ExportTable;
}

export type ExportTask = Export & StoredTask;

/** The table of people takes more than the result, and a workbook has it where it is the user's own. */
export function partsFor({ format, table }: Export, hasSource: boolean): Part[] {
  return table === "people" || (format === "xlsx" && hasSource) ? ["instance", "source", "result"] : ["result"];
}

export async function exportResult(task: ExportTask, bytes: Uint8Array): Promise<Uint8Array> {
  const { peopleToFile, resultToCsv, resultToXlsx } = await import("../../shared/tables/write.js");
  const { instance, source, ...stored } = unpackStored(task, bytes);
  const result = stored.result as Result;
  const allocated = instance && { instance, source };
  const { format, table } = task;
  try {
    if (table === "people") return await peopleToFile(allocated as Allocated, result, format);
    return format === "csv" ? resultToCsv(result, table) : await resultToXlsx(result, allocated);
  } catch (error) {
    // A string, list or buffer would be longer than the engine allows.
    throw error instanceof RangeError ? tooLargeToExport(task, "as one file") : error;
  }
}

export function tooLargeToExport({ format }: ExportTask, how: string): Problem {
  const message = `this result's ${format.toUpperCase()} is too large to build ${how}; take it as JSON`;
  return problemWith("limit_exceeded", [issueAt(["format"], message)]);
}
