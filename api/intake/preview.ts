import { InputError } from "../../shared/errors.js";
import type { Revision } from "../../shared/rerun/revise.js";
import { parseWith } from "../../shared/schema-issues.js";
import { tableOptionsSchema } from "../../shared/tables/options.js";
import type { Review } from "../../shared/tables/preview.js";
import type { Preview } from "../../shared/tables/preview-schema.js";
import { refusalOf } from "../problem.js";
import { FILE_PARTS, REVISION_PARTS, readJson, readParts } from "./body.js";
import type { BodyTask } from "./requests.js";
import { inTermsOf, reviseWithin } from "./revision.js";
import { readWithinLimits } from "./size-limits.js";

/** The part for files that are to be given their roles by what they hold. */
export const UNSORTED_PART = "table";

/** From a form with tables and table options to how they would be read. */
export async function readPreview(task: BodyTask, bytes: Uint8Array): Promise<Preview> {
  const { parts, fields } = await readParts(bytes, task.contentType, [UNSORTED_PART]);
  const files = Object.fromEntries(FILE_PARTS.map((name) => [name, parts.get(name)?.[0]]));
  const revision: Revision = Object.fromEntries(
    REVISION_PARTS.flatMap((name) => parts.get(name)?.map((part) => [name, readJson(part.bytes, part.name)]) ?? []),
  );
  const strays = [...parts.keys()].filter((name) => name !== UNSORTED_PART && !(name in files) && !(name in revision));
  const given = { ...fields, ...Object.fromEntries(strays.map((name) => [name, undefined])) };
  const options = parseWith(tableOptionsSchema, given, "invalid_options");
  const { previewTables } = await import("../../shared/tables/preview.js");
  return previewTables(files, options, parts.get(UNSORTED_PART) ?? [], reviewWith(task, revision));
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
