import { writeFile } from "node:fs/promises";
import { extname } from "node:path";
import { jsonPieces } from "../shared/json-pieces.js";
import type { Result } from "../shared/result.js";
import type { ExportTable } from "../shared/tables/result-tables.js";
import type { Allocated } from "../shared/tables/results/own-table.js";
import { UsageError } from "./exit.js";
import { assertCanWrite, fileError } from "./files.js";
import { printable } from "./terminal/text.js";

export interface OutputFlags {
  json?: boolean;
  out?: string;
  table?: ExportTable;
}

/** Refuses, before any solving or waiting, what `showResult` could not do. */
export function assertOutput({ out, table }: OutputFlags, inputs: string[]): void {
  const extensions = table === "people" ? [".csv", ".xlsx"] : [".csv"];
  if (table && !extensions.includes(extensionOf(out ?? "")))
    throw new UsageError(`--table goes with --out FILE${extensions.join(" or FILE")}`);
  if (out === undefined) return;
  if (![".json", ".csv", ".xlsx"].includes(extensionOf(out))) {
    throw new UsageError(`cannot write ${out}: the name must end in .json, .csv or .xlsx`);
  }
  assertCanWrite(out, inputs);
}

/** Whether the file holds the table of people, for which `showResult` needs `allocated`. A workbook may do without. */
export function showsPeople({ out = "", table }: OutputFlags): boolean {
  return table === "people" || extensionOf(out) === ".xlsx";
}

/** Prints a result, and writes it if asked. If that leaves its allocation unseen, `advice` leads in to the flags that show it. */
export async function showResult(
  result: Result,
  { json, out, table }: OutputFlags,
  advice: string,
  allocated?: Allocated,
): Promise<void> {
  if (json) await printJson(result);
  else console.log((await import("./terminal/summary.js")).formatSummary(result));
  if (out !== undefined) await writeResult(out, result, table, allocated);
  if (json) return;
  if (out !== undefined) console.log(`\nWrote ${printable(out)}`);
  else if (result.assignments)
    console.log(`\nTo see who goes where, ${advice} --out FILE (.csv, .xlsx or .json) or --json.`);
}

function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

async function writeResult(path: string, result: Result, table?: ExportTable, allocated?: Allocated): Promise<void> {
  const content = await contentOf(extensionOf(path), result, table, allocated);
  await writeFile(path, content).catch((error) => {
    throw fileError("write", path, error);
  });
}

async function contentOf(
  extension: string,
  result: Result,
  table?: ExportTable,
  allocated?: Allocated,
): Promise<Uint8Array | Iterable<string>> {
  if (extension === ".json") return jsonLine(result);
  const { peopleToFile, resultToCsv, resultToXlsx } = await import("../shared/tables/write.js");
  if (table === "people") return peopleToFile(allocated as Allocated, result, extension === ".csv" ? "csv" : "xlsx");
  return extension === ".csv" ? resultToCsv(result, table) : resultToXlsx(result, allocated);
}

/** Prints one line of JSON, as fast as the reader takes it, and stops if the reader goes away. */
export async function printJson(value: object): Promise<void> {
  for (const piece of jsonLine(value)) {
    const text = process.stdout.isTTY && piece !== "\n" ? printable(piece) : piece;
    const failure = await new Promise((resolve) => process.stdout.write(text, resolve));
    if (failure) return;
  }
}

function* jsonLine(value: object): Generator<string> {
  yield* jsonPieces(value);
  yield "\n";
}
