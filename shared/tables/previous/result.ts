/** An earlier result, as JSON or as the table of assignments that was exported from it. */
import * as z from "zod";
import { InputError } from "../../errors.js";
import { nameSchema } from "../../instance/schema.js";
import { parseJson } from "../../json.js";
import type { Assignment } from "../../result.js";
import { schemaIssues } from "../../schema-issues.js";
import { assignmentsFromTable } from "../allocation.js";
import type { TableOptions } from "../options.js";
import { holdsJson, refusal, type TableFile } from "../sheet.js";

const rowSchema = z.object({ person: nameSchema, place: nameSchema, count: z.int().min(1).optional() });

export interface EarlierResult {
  file: string;
  assignments: Assignment[];
}

export async function readEarlier(file: TableFile, options: TableOptions = {}): Promise<EarlierResult> {
  const assignments = holdsJson(file) ? assignmentsFromJson(file) : await assignmentsFromTable(file, options);
  return { file: file.name, assignments };
}

function assignmentsFromJson({ name, bytes }: TableFile): Assignment[] {
  const rows = (parseJson(bytes, name) as { assignments?: unknown } | null)?.assignments;
  if (!Array.isArray(rows)) throw refusal(name, "holds no allocation: expected a result with `assignments`");
  const compiled = z.compile(rowSchema);
  return rows.map((row, index) => {
    if (z.validate(compiled, row)) return { person: String(row.person), place: String(row.place), count: row.count };
    const issues = schemaIssues(rowSchema, row, ["assignments", index]);
    throw new InputError(
      "invalid_table",
      issues.map((issue) => ({ ...issue, path: `${name}, ${issue.path}` })),
    );
  });
}
