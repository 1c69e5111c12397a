import type * as z from "zod";
import type { Instance } from "../instance/schema.js";
import type { Notice } from "../notices.js";
import { parseWith } from "../schema-issues.js";
import { tableOptionsSchema } from "./options.js";
import { Report } from "./report.js";
import type { TableFiles } from "./sheet.js";

export type ReadOptions = Omit<z.input<typeof tableOptionsSchema>, "tolerance"> & Pick<Instance, "tolerance">;

/** An instance, and what was assumed, skipped or looks like a slip in the data that it was read from. */
export interface Reading {
  instance: Instance;
  notices: Notice[];
}

/** Reads CSV, TSV, XLSX or ODS. Rejects with an `InputError` that names the file, row and column of each fault. */
export async function readTables(files: TableFiles, options: ReadOptions = {}): Promise<Reading> {
  const checked = parseWith(tableOptionsSchema, options, "invalid_options");
  // The reader is loaded only by those who have tables.
  const { instanceFromTables } = await import("./read.js");
  const report = new Report();
  const instance = await instanceFromTables(files, checked, report);
  return { instance, notices: report.notices };
}
