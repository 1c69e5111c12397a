import { type Issue, issueAt } from "../../shared/errors.js";
import { parseJson } from "../../shared/json.js";
import { schemaIssues } from "../../shared/schema-issues.js";
import { tableOptionsSchema } from "../../shared/tables/options.js";
import type { TableFile } from "../../shared/tables/read.js";
import { Problem, problemWith } from "../problem.js";
import { refuseDeepNesting } from "./nesting.js";

export const TABLE_PARTS = ["people", "places", "preferences"] as const;
export const JSON_PARTS = ["instance", "options", "webhook", "metadata"] as const;

export const isMultipart = (contentType: string): boolean => /^multipart\/form-data\b/i.test(contentType);

export function readJson(bytes: Uint8Array, source: string): unknown {
  refuseDeepNesting(bytes, source);
  return parseJson(bytes, source);
}

/** A form, as the JSON body that would say the same. It is not yet checked. */
export async function readForm(bytes: Uint8Array, contentType: string): Promise<Record<string, unknown>> {
  const request: Record<string, unknown> = {};
  const tables: Record<string, TableFile> = {};
  const fields: Record<string, string> = {};
  for (const [name, part] of await readParts(bytes, contentType)) {
    if (JSON_PARTS.some((known) => known === name)) request[name] = readJson(part.bytes, part.name);
    else if (TABLE_PARTS.some((known) => known === name)) tables[name] = part;
    else if (name === "priority") request.priority = new TextDecoder().decode(part.bytes);
    else fields[name] = new TextDecoder().decode(part.bytes);
  }
  const issues = schemaIssues(tableOptionsSchema, fields);
  const hasTables = Object.keys(tables).length > 0;
  if (hasTables === "instance" in request) {
    issues.push(issueAt([], "send either an `instance` file, or the tables `people`, `places` and `preferences`"));
  }
  if (issues.length > 0) throw problemWith("invalid_request", issues);

  const options = tableOptionsSchema.parse(fields);
  if (hasTables) {
    const { instanceFromTables } = await import("../../shared/tables/read.js");
    return { ...request, instance: await instanceFromTables(tables, options) };
  }
  const { measure, tolerance } = options;
  if (typeof request.instance === "object" && request.instance !== null) {
    Object.assign(request.instance, measure && { measure }, tolerance !== undefined && { tolerance });
  }
  return request;
}

/** Leaves out what a browser sends for an input that was left empty. */
export async function readParts(bytes: Uint8Array, contentType: string): Promise<Map<string, TableFile>> {
  const form = await new Response(bytes, { headers: { "content-type": contentType } }).formData().catch(() => {
    throw new Problem("malformed_body", "The body is not valid multipart/form-data.");
  });
  const known = new Set(["priority", ...JSON_PARTS, ...TABLE_PARTS, ...Object.keys(tableOptionsSchema.shape)]);
  const parts = new Map<string, TableFile>();
  for (const [name, value] of form) {
    const fault: Issue | false =
      (!known.has(name) && issueAt([name], "unknown field")) || (parts.has(name) && issueAt([name], "is sent twice"));
    if (fault) throw problemWith("invalid_request", [fault]);
    if (typeof value === "string") {
      if (value !== "") parts.set(name, { name, bytes: Buffer.from(value) });
    } else if (value.name !== "" || value.size > 0) {
      parts.set(name, { name: value.name || name, bytes: new Uint8Array(await value.arrayBuffer()) });
    }
  }
  return parts;
}
