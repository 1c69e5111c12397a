import * as z from "zod";
import { type Issue, issueAt } from "../../shared/errors.js";
import { parseJson } from "../../shared/json.js";
import { optionsSchema } from "../../shared/options.js";
import { asNumber, MAY_REPEAT, switchSchema, tableOptionsSchema, whyOnce } from "../../shared/tables/options.js";
import { holdsJson, ROLES, type TableFile } from "../../shared/tables/sheet.js";
import { Problem, problemWith } from "../problem.js";
import { refuseDeepNesting } from "./nesting.js";

export const REVISION_PARTS = ["changes", "pins"] as const;

export const JSON_PARTS = ["instance", "options", "webhook", "metadata", "notices", ...REVISION_PARTS] as const;

export const TEXT_PARTS = ["priority", "rerunOf"] as const;

export const FILE_PARTS = [...ROLES, "previous"] as const;

/** The solver's options that a job's form may also send as fields, under the names of their flags. */
export const solverFieldsSchema = z.object({
  stall: z
    .preprocess(asNumber, optionsSchema.shape.stallSeconds)
    .optional()
    .describe("In place of `options.stallSeconds`."),
  tradeoff: switchSchema.describe("In place of `options.tradeoff`: true or false."),
});

export const isMultipart = (contentType: string): boolean => /^multipart\/form-data\b/i.test(contentType);

export function readJson(bytes: Uint8Array, source: string): unknown {
  refuseDeepNesting(bytes, source);
  return parseJson(bytes, source);
}

/** A form's files and JSON by name, and its options. A part that may be sent several times is a list. */
export interface Form {
  parts: Map<string, TableFile[]>;
  fields: Record<string, string | string[]>;
}

/** Leaves out what a browser sends for an input that was left empty. `lists` are further parts, each sent any number of times. */
export async function readParts(bytes: Uint8Array, contentType: string, lists: string[] = []): Promise<Form> {
  const form = await new Response(bytes, { headers: { "content-type": contentType } }).formData().catch(() => {
    throw new Problem("malformed_body", "The body is not valid multipart/form-data.");
  });
  const options = Object.keys({ ...tableOptionsSchema.shape, ...solverFieldsSchema.shape });
  const known = new Set([...TEXT_PARTS, ...JSON_PARTS, ...FILE_PARTS, ...options, ...lists]);
  const all = new Map<string, TableFile[]>();
  for (const [name, value] of form) {
    const isRepeated = all.has(name) && !MAY_REPEAT.includes(name) && !lists.includes(name);
    const fault: Issue | false =
      (!known.has(name) && issueAt([name], "unknown field")) ||
      (isRepeated && issueAt([name], `is sent twice${whyOnce(name)}`));
    if (fault) throw problemWith("invalid_request", [fault]);
    if (typeof value === "string" ? value === "" : value.name === "" && value.size === 0) continue;
    const part =
      typeof value === "string"
        ? { name, bytes: Buffer.from(value) }
        : { name: value.name || name, bytes: new Uint8Array(await value.arrayBuffer()) };
    if (name === "previous" && holdsJson(part)) refuseDeepNesting(part.bytes, part.name);
    if (!all.get(name)?.push(part)) all.set(name, [part]);
  }
  const textOf = (part: TableFile): string => new TextDecoder().decode(part.bytes);
  const fields = [...all].flatMap(([name, sent]) =>
    options.includes(name) ? [[name, sent.length > 1 ? sent.map(textOf) : textOf(sent[0])]] : [],
  );
  return { parts: new Map([...all].filter(([name]) => !options.includes(name))), fields: Object.fromEntries(fields) };
}
