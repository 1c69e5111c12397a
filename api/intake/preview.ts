import { InputError, type Issue } from "../../shared/errors.js";
import type { Instance } from "../../shared/instance/schema.js";
import { parseWith } from "../../shared/schema-issues.js";
import { tableOptionsSchema } from "../../shared/tables/options.js";
import type { Preview } from "../../shared/tables/preview-schema.js";
import { FILE_PARTS, readParts } from "./body.js";
import type { BodyTask } from "./requests.js";
import { readWithinLimits } from "./size-limits.js";

/** The part for files that are to be given their roles by what they hold. */
export const UNSORTED_PART = "table";

/** From a form with tables and table options to how they would be read. */
export async function readPreview(
  { contentType, largestResultMegabytes }: BodyTask,
  bytes: Uint8Array,
): Promise<Preview> {
  const { parts, fields } = await readParts(bytes, contentType, [UNSORTED_PART]);
  const files = Object.fromEntries(FILE_PARTS.map((name) => [name, parts.get(name)?.[0]]));
  const strays = [...parts.keys()].filter((name) => name !== UNSORTED_PART && !(name in files));
  const given = { ...fields, ...Object.fromEntries(strays.map((name) => [name, undefined])) };
  const options = parseWith(tableOptionsSchema, given, "invalid_options");
  const { previewTables } = await import("../../shared/tables/preview.js");
  const unsorted = parts.get(UNSORTED_PART) ?? [];
  return previewTables(files, options, unsorted, (instance) => limitsExceeded(instance, largestResultMegabytes));
}

function limitsExceeded(instance: Instance, megabytes: number): Issue[] {
  try {
    readWithinLimits(instance, megabytes);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.code === "limit_exceeded" ? error.issues : [];
  }
}
