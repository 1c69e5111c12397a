import { noticesOf } from "../instance/notices.js";
import type { Instance } from "../instance/schema.js";
import { isObject } from "../instance/unchecked.js";
import { parseWith } from "../schema-issues.js";
import { rulesOnAttributes } from "./attribute-rules.js";
import { type Overrides, type TableOptions, tableOptionsSchema } from "./options.js";
import { withOverrides } from "./overrides.js";
import type { Reading } from "./reading.js";
import { Report } from "./report.js";
import type { TableFile, TableFiles } from "./sheet.js";

export type ReadOptions = TableOptions;

export type { Reading };

/**
 * Reads CSV, TSV, XLSX or ODS. Rejects with an `InputError` that names the file, row and column of each fault.
 * With `source`, it also gives what `revise` and `peopleTable` need, which holds all that is in the files.
 */
export async function readTables(
  files: TableFiles,
  options: ReadOptions = {},
  { source = false } = {},
): Promise<Reading> {
  const checked = parseWith(tableOptionsSchema, options, "invalid_options");
  // The reader is loaded only by those who have tables.
  const { readFiles } = await import("./read.js");
  return readFiles(files, checked, source);
}

/** An instance from JSON, yet to be validated, with what the options and an earlier result add to it. */
export async function amendInstance(json: unknown, options: Overrides, previous?: TableFile): Promise<Reading> {
  if (!isObject(json)) return { instance: json as Instance, notices: [] };
  const instance = withOverrides(json as Instance, options, rulesOnAttributes(json as Instance, options));
  const report = new Report();
  if (previous) await (await import("./previous/instance.js")).recallInInstance(instance, previous, report);
  report.add(noticesOf(instance));
  return { instance, notices: report.notices };
}
