import { type Issue, issueAt } from "../../shared/errors.js";
import { parseJson } from "../../shared/json.js";
import { schemaIssues } from "../../shared/schema-issues.js";
import { readTables } from "../../shared/tables/index.js";
import { MAY_REPEAT, tableOptionsSchema, whyOnce } from "../../shared/tables/options.js";
import { ROLES, type TableFile } from "../../shared/tables/sheet.js";
import { Problem, problemWith } from "../problem.js";
import { refuseDeepNesting } from "./nesting.js";

export const JSON_PARTS = ["instance", "options", "webhook", "metadata", "notices"] as const;

export const isMultipart = (contentType: string): boolean => /^multipart\/form-data\b/i.test(contentType);

export function readJson(bytes: Uint8Array, source: string): unknown {
  refuseDeepNesting(bytes, source);
  return parseJson(bytes, source);
}

/** A form's files and JSON by name, and its table options. A part that may be sent several times is a list. */
export interface Form {
  parts: Map<string, TableFile[]>;
  fields: Record<string, string | string[]>;
}

/** A form, as the JSON body that would say the same. It is not yet checked. */
export async function readForm(bytes: Uint8Array, contentType: string): Promise<Record<string, unknown>> {
  const { parts, fields } = await readParts(bytes, contentType);
  const request: Record<string, unknown> = {};
  const tables: Record<string, TableFile> = {};
  for (const [name, [part]] of parts) {
    if (JSON_PARTS.some((known) => known === name)) request[name] = readJson(part.bytes, part.name);
    else if (name === "priority") request.priority = new TextDecoder().decode(part.bytes);
    else tables[name] = part;
  }
  const issues = schemaIssues(tableOptionsSchema, fields);
  const hasTables = Object.keys(tables).length > 0;
  if (hasTables === "instance" in request) {
    issues.push(issueAt([], "send either an `instance` file, or the tables `people`, `places` and `preferences`"));
  }
  if (hasTables && "notices" in request) issues.push(issueAt(["notices"], "goes with an `instance` file"));
  if (issues.length > 0) throw problemWith("invalid_request", issues);

  const options = tableOptionsSchema.parse(fields);
  if (hasTables) return { ...request, ...(await readTables(tables, options)) };
  const { measure, tolerance } = options;
  if (typeof request.instance === "object" && request.instance !== null) {
    Object.assign(request.instance, measure && { measure }, tolerance !== undefined && { tolerance });
  }
  return request;
}

/** Leaves out what a browser sends for an input that was left empty. `lists` are further parts, each sent any number of times. */
export async function readParts(bytes: Uint8Array, contentType: string, lists: string[] = []): Promise<Form> {
  const form = await new Response(bytes, { headers: { "content-type": contentType } }).formData().catch(() => {
    throw new Problem("malformed_body", "The body is not valid multipart/form-data.");
  });
  const options = Object.keys(tableOptionsSchema.shape);
  const known = new Set(["priority", ...JSON_PARTS, ...ROLES, ...options, ...lists]);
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
    if (!all.get(name)?.push(part)) all.set(name, [part]);
  }
  const textOf = (part: TableFile): string => new TextDecoder().decode(part.bytes);
  const fields = [...all].flatMap(([name, sent]) =>
    options.includes(name) ? [[name, sent.length > 1 ? sent.map(textOf) : textOf(sent[0])]] : [],
  );
  return { parts: new Map([...all].filter(([name]) => !options.includes(name))), fields: Object.fromEntries(fields) };
}
