import * as z from "zod";
import { InputError } from "../../shared/errors.js";
import type { Instance } from "../../shared/instance/schema.js";
import type { Revision } from "../../shared/rerun/revise.js";
import { parseWith } from "../../shared/schema-issues.js";
import { amendInstance } from "../../shared/tables/index.js";
import { asNumber, type TableOptions, tableOptionsSchema } from "../../shared/tables/options.js";
import type { Review } from "../../shared/tables/preview.js";
import { previewInstance } from "../../shared/tables/preview-instance.js";
import { SHOWN } from "../../shared/tables/preview-rows.js";
import type { Preview } from "../../shared/tables/preview-schema.js";
import { understood } from "../../shared/tables/read-back.js";
import { ROLES, type TableFile } from "../../shared/tables/sheet.js";
import { refusalOf } from "../problem.js";
import { FILE_PARTS, REVISION_PARTS, readJson, readParts } from "./body.js";
import type { BodyTask } from "./requests.js";
import { inTermsOf, reviseWithin } from "./revision.js";
import { readWithinLimits } from "./size-limits.js";

/** The part for files that are to be given their roles by what they hold. */
export const UNSORTED_PART = "table";

export const rowsSchema = z
  .preprocess(asNumber, z.int().min(1).max(SHOWN.mostRows))
  .optional()
  .describe(`How many rows of each table to show, up to ${SHOWN.mostRows}. Default: ${SHOWN.rows}.`);

const fieldsSchema = tableOptionsSchema.extend({ rows: rowsSchema });
const OWN_PARTS = [UNSORTED_PART, "rows"];

/** From a form with tables or an instance, and table options, to how they would be read. */
export async function readPreview(task: BodyTask, bytes: Uint8Array): Promise<Preview> {
  const { parts, fields } = await readParts(bytes, task.contentType, OWN_PARTS);
  const files = Object.fromEntries(FILE_PARTS.map((name) => [name, parts.get(name)?.[0]]));
  const revision: Revision = Object.fromEntries(
    REVISION_PARTS.flatMap((name) => parts.get(name)?.map((part) => [name, readJson(part.bytes, part.name)]) ?? []),
  );
  const unsorted = parts.get(UNSORTED_PART) ?? [];
  const json = unsorted.length === 0 && !ROLES.some((role) => files[role]) && parts.get("instance")?.[0];
  const known = [...OWN_PARTS, ...FILE_PARTS, ...REVISION_PARTS, ...(json ? ["instance"] : [])];
  const strays = [...parts.keys()].filter((name) => !known.includes(name));
  const wanted = parts
    .get("rows")
    ?.map((part) => new TextDecoder().decode(part.bytes))
    .join();
  const given = { ...fields, rows: wanted, ...Object.fromEntries(strays.map((name) => [name, undefined])) };
  const { rows, ...options } = parseWith(fieldsSchema, given, "invalid_options");
  if (json) return previewJson(task, json, options, files.previous, revision, rows);
  const { previewTables } = await import("../../shared/tables/preview.js");
  return previewTables(files, options, unsorted, reviewWith(task, revision), rows);
}

/** As with tables, a file that is wrong in itself is refused, and options that do not fit it are `issues`. */
async function previewJson(
  task: BodyTask,
  { bytes, name }: TableFile,
  options: TableOptions,
  previous: TableFile | undefined,
  revision: Revision,
  rows?: number,
): Promise<Preview> {
  const own = readJson(bytes, name) as Instance;
  const check = (instance: Instance): unknown => readWithinLimits(instance, task.largestResultMegabytes);
  try {
    const amended = await amendInstance(own, options, previous);
    const reading = Object.keys(revision).length > 0 ? reviseWithin(task, amended, revision, true) : amended;
    inTermsOf(revision, () => check(reading.instance));
    return { ...previewInstance(reading.instance, own, rows), ...understood(reading), rules: [] };
  } catch (error) {
    const issues = refusalOf(error)?.issues;
    if (!issues) throw error;
    check(own);
    return { ...previewInstance(own, own, rows), rules: [], notices: [], issues };
  }
}

/** Without a revision, the reader has named all faults but the limits. */
function reviewWith(task: BodyTask, revision: Revision): Review {
  const isRevised = Object.keys(revision).length > 0;
  return (read, describe) => {
    try {
      const reading = isRevised ? reviseWithin(task, { ...read, source: describe() }, revision, true) : read;
      inTermsOf(revision, () => readWithinLimits(reading.instance, task.largestResultMegabytes));
      return reading;
    } catch (error) {
      const { code, issues } = refusalOf(error) ?? {};
      if (!issues) throw error;
      if (isRevised || code === "limit_exceeded") throw new InputError("invalid_table", issues);
      return read;
    }
  };
}
