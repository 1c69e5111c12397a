/** A job's form, as the JSON body that would say the same. */
import { issueAt } from "../../shared/errors.js";
import { isObject } from "../../shared/instance/unchecked.js";
import { boundNotices, type Notice, noticesSchema } from "../../shared/notices.js";
import type { Revision } from "../../shared/rerun/revise.js";
import { schemaIssues } from "../../shared/schema-issues.js";
import { amendInstance, type Reading, readTables } from "../../shared/tables/index.js";
import { forTablesOnly, isRuleColumn, type TableOptions, tableOptionsSchema } from "../../shared/tables/options.js";
import { ROLES, type TableFile, type TableFiles } from "../../shared/tables/sheet.js";
import { problemWith } from "../problem.js";
import { JSON_PARTS, readJson, readParts, solverFieldsSchema, TEXT_PARTS } from "./body.js";
import { reviseWithin } from "./revision.js";

const fieldsSchema = tableOptionsSchema.extend(solverFieldsSchema.shape);

type Body = Record<string, unknown>;

/** What it returns is not yet checked. */
export async function readForm(
  task: { contentType: string; largestResultMegabytes: number },
  bytes: Uint8Array,
): Promise<Body> {
  const { parts, fields } = await readParts(bytes, task.contentType);
  const request: Body = {};
  const files: TableFiles = {};
  for (const [name, [part]] of parts) {
    if (JSON_PARTS.some((known) => known === name)) request[name] = readJson(part.bytes, part.name);
    else if (TEXT_PARTS.some((known) => known === name)) request[name] = new TextDecoder().decode(part.bytes);
    else files[name as keyof TableFiles] = part;
  }
  const issues = schemaIssues(fieldsSchema, fields);
  const hasTables = ROLES.some((role) => files[role]);
  if (hasTables === "instance" in request) {
    issues.push(issueAt([], "send either an `instance` file, or the tables `people`, `places` and `preferences`"));
  }
  if (hasTables && "notices" in request) issues.push(issueAt(["notices"], "goes with an `instance` file"));
  const misplaced = hasTables ? [] : Object.keys(fields).filter(isRuleColumn);
  issues.push(...misplaced.map((name) => issueAt([name], "is for tables, and `instance` is JSON")));
  if (issues.length > 0) throw problemWith("invalid_request", issues);

  const { stall, tradeoff, ...options } = fieldsSchema.parse(fields);
  const solver = { ...(stall !== undefined && { stallSeconds: stall }), ...(tradeoff !== undefined && { tradeoff }) };
  if (request.options === undefined || isObject(request.options)) request.options = { ...request.options, ...solver };
  const { changes, pins, ...rest } = request;
  const reading = await (hasTables
    ? readTables(files, options, { source: true })
    : amend(request, options, files.previous));
  // Notices that are not valid are left for the caller to refuse.
  const isRevised = (changes !== undefined || pins !== undefined) && noticesSchema.safeParse(reading.notices).success;
  return {
    ...rest,
    ...(isRevised ? reviseWithin(task, reading as Reading, { changes, pins } as Revision, true) : reading),
  };
}

/** A form may send the fields that say how tables are laid out beside JSON too, so those get only a notice. */
async function amend({ instance, notices = [] }: Body, options: TableOptions, previous?: TableFile): Promise<Body> {
  const reading = await amendInstance(instance, options, previous);
  const idle = forTablesOnly(options).map(
    (option): Notice => ({ code: "unused_option", message: `${option}: has no effect, since the instance is JSON.` }),
  );
  // Those that were sent are yet to be checked, and may be as many as a job can keep.
  const sent = noticesSchema.safeParse(notices).data;
  return { instance: reading.instance, notices: sent ? boundNotices([...sent, ...idle, ...reading.notices]) : notices };
}
