import { parseWith } from "../../shared/schema-issues.js";
import { tableOptionsSchema } from "../../shared/tables/options.js";
import { type Preview, previewTables } from "../../shared/tables/preview.js";
import { readParts, TABLE_PARTS } from "./body.js";
import type { BodyTask } from "./requests.js";

/** From a form with tables and table options to the tables' headers and first rows. */
export async function readPreview({ contentType }: BodyTask, bytes: Uint8Array): Promise<Preview> {
  const parts = await readParts(bytes, contentType);
  const files = Object.fromEntries(TABLE_PARTS.map((role) => [role, parts.get(role)]));
  const fields = [...parts].flatMap(([name, part]) =>
    name in files ? [] : [[name, new TextDecoder().decode(part.bytes)]],
  );
  return previewTables(files, parseWith(tableOptionsSchema, Object.fromEntries(fields), "invalid_options"));
}
