import { parseWith } from "../../shared/schema-issues.js";
import { tableOptionsSchema } from "../../shared/tables/options.js";
import type { Preview } from "../../shared/tables/preview-schema.js";
import { FILE_PARTS, readParts } from "./body.js";
import type { BodyTask } from "./requests.js";

/** The part for files that are to be given their roles by what they hold. */
export const UNSORTED_PART = "table";

/** From a form with tables and table options to how they would be read. */
export async function readPreview({ contentType }: BodyTask, bytes: Uint8Array): Promise<Preview> {
  const { parts, fields } = await readParts(bytes, contentType, [UNSORTED_PART]);
  const files = Object.fromEntries(FILE_PARTS.map((name) => [name, parts.get(name)?.[0]]));
  const strays = [...parts.keys()].filter((name) => name !== UNSORTED_PART && !(name in files));
  const given = { ...fields, ...Object.fromEntries(strays.map((name) => [name, undefined])) };
  const options = parseWith(tableOptionsSchema, given, "invalid_options");
  const { previewTables } = await import("../../shared/tables/preview.js");
  return previewTables(files, options, parts.get(UNSORTED_PART));
}
