import * as z from "zod";
import { issueAt } from "../../shared/errors.js";
import { batchSchema, jobSchema, PRIORITIES } from "../../shared/service/job.js";
import type { Settings } from "../../shared/service/settings.js";
import { batchRequestSchema, jobRequestSchema, validationSchema } from "../../shared/service/submission.js";
import { accept } from "../../shared/store/accept.js";
import type { Kind } from "../../shared/store/keys.js";
import { toBatch, toJob } from "../../shared/store/records.js";
import { MAY_REPEAT, tableOptionsSchema } from "../../shared/tables/options.js";
import { ROLES } from "../../shared/tables/sheet.js";
import type { ApiContext } from "../context.js";
import { JSON_PARTS, solverFieldsSchema } from "../intake/body.js";
import type { BodyTask } from "../intake/requests.js";
import type { Output } from "../intake/tasks.js";
import { Problem, type ProblemCode, problemWith } from "../problem.js";
import { idempotencyHeaders, submissionKeyOf } from "./idempotency.js";
import { type App, json, type Route, route } from "./route.js";
import { PATH_OF, subjectOf } from "./subject.js";

const file = z.string().meta({ format: "binary" }).optional();
export const formSchema = z.object({
  ...Object.fromEntries(JSON_PARTS.map((name) => [name, z.string().optional().describe("JSON.")])),
  ...Object.fromEntries(ROLES.map((name) => [name, file.describe("CSV, TSV, XLSX or ODS.")])),
  instance: file.describe("JSON, in place of the tables."),
  previous: file.describe("An earlier result, from which as few as can be are moved: JSON, CSV or XLSX."),
  priority: z.enum(PRIORITIES).optional(),
  ...Object.fromEntries(
    Object.entries({ ...tableOptionsSchema.shape, ...solverFieldsSchema.shape }).map(([name, { description = "" }]) => [
      name,
      (MAY_REPEAT.includes(name) ? z.array(z.string()) : z.string()).optional().describe(description),
    ]),
  ),
});
const bodyOf = (schema: z.ZodType): NonNullable<Route<z.ZodObject>["request"]>["body"] => ({
  required: true,
  content: { "application/json": { schema }, "multipart/form-data": { schema: formSchema } },
});

export const READING: ProblemCode[] = [
  "malformed_json",
  "malformed_body",
  "upload_stalled",
  "body_too_large",
  "unsupported_encoding",
  "invalid_request",
  "invalid_instance",
  "invalid_options",
  "invalid_result",
  "invalid_table",
  "limit_exceeded",
  "busy",
];
const CHECKING: ProblemCode[] = [...READING, "algorithm_not_applicable"];
const QUEUEING: ProblemCode[] = [
  ...CHECKING,
  "invalid_parameter",
  "idempotency_key_reused",
  "queue_full",
  "quota_exceeded",
  "storage_full",
  // The job of a repeated request may be deleted just then.
  "not_found",
];

export function submitRoutes(app: App): void {
  route(
    app,
    {
      operationId: "submitJob",
      method: "post",
      path: "/v1/jobs",
      tag: "Jobs",
      summary: "Queue a job",
      request: { headers: idempotencyHeaders, body: bodyOf(jobRequestSchema) },
      responses: { 202: json("The job. `Location` is its address.", jobSchema) },
      problems: QUEUEING,
    },
    (c) => submit(c, "job"),
  );
  route(
    app,
    {
      operationId: "submitBatch",
      method: "post",
      path: "/v1/batches",
      tag: "Batches",
      summary: "Queue many jobs: all of them, or none",
      request: {
        headers: idempotencyHeaders,
        body: { required: true, content: { "application/json": { schema: batchRequestSchema } } },
      },
      responses: { 202: json("The batch. `Location` is its address.", batchSchema) },
      problems: QUEUEING,
    },
    (c) => submit(c, "batch"),
  );
  route(
    app,
    {
      operationId: "validate",
      method: "post",
      path: "/v1/validate",
      tag: "Jobs",
      summary: "Check a job, and show its structure and plan, without queueing it",
      request: { body: bodyOf(z.union([jobRequestSchema, jobRequestSchema.shape.instance])) },
      responses: { 200: json("The job would be accepted.", validationSchema) },
      problems: CHECKING,
    },
    async (c) => c.json(await readBody(c, "validate")),
  );
}

export function readBody<K extends Kind | "validate" | "preview">(
  c: ApiContext,
  kind: K,
): Promise<Output<BodyTask & { kind: K }>> {
  const { store, uploads, perform } = c.var.services;
  const contentType = c.req.header("content-type") ?? "";
  const { tenant } = c.var;
  const { headers, signal } = c.req.raw;
  const task = {
    kind,
    contentType,
    longestTimeLimit: store.settings.FAIRMATCH_MAX_TIME_LIMIT_SECONDS,
    largestResultMegabytes: store.settings.FAIRMATCH_MAX_RESULT_MB,
  };
  const open = (): AsyncIterator<Uint8Array> | undefined => {
    c.env?.askForBody?.();
    // Node's own stream where there is one: the web stream around it reads ahead without bound, and closes the socket
    // when it is left, before a refusal can be sent.
    return c.env?.incoming?.iterator({ destroyOnReturn: false }) ?? c.req.raw.body?.values();
  };
  return uploads.receive({ tenant, headers, open }, (body) =>
    perform(task, { tenant, pieces: body, bytes: body.bytes, signal }),
  );
}

async function submit(c: ApiContext, kind: Kind): Promise<Response> {
  const { store } = c.var.services;
  const { tenant } = c.var;
  const key = await submissionKeyOf(c);
  const { submission, fingerprint } = await readBody(c, kind);
  const acceptance = await accept(store, tenant, submission, key ? { key, fingerprint } : undefined);
  if (acceptance.outcome === "key_reused") {
    throw new Problem("idempotency_key_reused", "This Idempotency-Key was used for a different request.");
  }
  if (acceptance.outcome === "queue_full") {
    const detail = `A tenant may have at most ${store.settings.FAIRMATCH_MAX_QUEUED_JOBS} jobs queued.`;
    throw new Problem("queue_full", detail, { retryAfterSeconds: 10 });
  }
  if (acceptance.outcome === "quota_exceeded") throw overQuota(store.settings, kind, acceptance.fits);
  const { outcome, id } = acceptance;
  store.log.info({ [`${kind}Id`]: id, tenant, jobs: submission.batch && submission.jobs.length }, `${kind} ${outcome}`);
  const record = acceptance.outcome === "accepted" ? acceptance.record : await subjectOf(c, kind, id);
  c.header("location", `${PATH_OF[kind]}/${id}`);
  if (outcome === "replayed") c.header("idempotent-replayed", "true");
  return c.json(kind === "job" ? toJob(record) : toBatch(record), 202);
}

/** `fits`: it would be accepted if the tenant had nothing else stored. */
function overQuota({ FAIRMATCH_MAX_STORED_MB: most }: Settings, kind: Kind, fits: boolean): Problem {
  const quota = most === undefined ? "its share of the storage" : `${most} MB`;
  const rule = `A tenant may store at most ${quota}`;
  if (!fits) return problemWith("limit_exceeded", [issueAt([], `${rule}, and this ${kind} alone is larger.`)]);
  const detail = `${rule}. Delete jobs that have ended, or wait for them to expire.`;
  return new Problem("quota_exceeded", detail, { retryAfterSeconds: 30 });
}
