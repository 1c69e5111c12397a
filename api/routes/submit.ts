import * as z from "zod";
import { batchSchema, jobSchema, PRIORITIES } from "../../shared/service/job.js";
import {
  batchRequestSchema,
  fromUploadSchema,
  jobRequestSchema,
  validationSchema,
} from "../../shared/service/submission.js";
import { type Acceptance, accept, usedFor } from "../../shared/store/accept.js";
import { isId, type Kind } from "../../shared/store/keys.js";
import { type StoredRecord, toBatch, toJob } from "../../shared/store/records.js";
import { MAY_REPEAT, tableOptionsSchema } from "../../shared/tables/options.js";
import { ROLES } from "../../shared/tables/sheet.js";
import type { ApiContext } from "../context.js";
import { JSON_PARTS, solverFieldsSchema } from "../intake/body.js";
import { findUpload, noSuchUpload } from "../intake/from-upload.js";
import type { Prepared } from "../intake/requests.js";
import { Problem, type ProblemCode, refusalOf } from "../problem.js";
import { type Reader, readBody, readerOf, readOwnBody, readUpload } from "./body.js";
import { idempotencyHeaders, submissionKeyOf } from "./idempotency.js";
import { overQuota } from "./quota.js";
import { type App, json, type Route, route } from "./route.js";
import { PATH_OF, subjectOf } from "./subject.js";

const file = z.string().meta({ format: "binary" }).optional();
export const formSchema = z.object({
  ...Object.fromEntries(JSON_PARTS.map((name) => [name, z.string().optional().describe("JSON.")])),
  ...Object.fromEntries(ROLES.map((name) => [name, file.describe("CSV, TSV, XLSX or ODS.")])),
  instance: file.describe("JSON, in place of the tables."),
  previous: file.describe("An earlier result, from which as few as can be are moved: JSON, CSV or XLSX."),
  changes: z.string().optional().describe("JSON, as in a rerun. Applied after the tables are read."),
  pins: z.string().optional().describe("JSON, as in a rerun. A pin whose person or place is gone gets a notice."),
  rerunOf: jobRequestSchema.shape.rerunOf,
  priority: z.enum(PRIORITIES).optional(),
  ...Object.fromEntries(
    Object.entries({ ...tableOptionsSchema.shape, ...solverFieldsSchema.shape }).map(([name, { description = "" }]) => [
      name,
      (MAY_REPEAT.includes(name) ? z.array(z.string()) : z.string()).optional().describe(description),
    ]),
  ),
});
const bodyOf = (...schemas: z.ZodType[]): NonNullable<Route<z.ZodObject>["request"]>["body"] => ({
  required: true,
  content: {
    "application/json": { schema: z.union([...schemas, fromUploadSchema]) },
    "multipart/form-data": { schema: formSchema },
  },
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
  "not_found",
  "upload_incomplete",
];
const CHECKING: ProblemCode[] = [...READING, "algorithm_not_applicable"];
export const QUEUEING: ProblemCode[] = [
  ...CHECKING,
  "invalid_parameter",
  "idempotency_key_reused",
  "queue_full",
  "quota_exceeded",
  "storage_full",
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
    (c) => submit(c, "job", readerOf(c, "job")),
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
        body: {
          required: true,
          content: { "application/json": { schema: z.union([batchRequestSchema, fromUploadSchema]) } },
        },
      },
      responses: { 202: json("The batch. `Location` is its address.", batchSchema) },
      problems: QUEUEING,
    },
    (c) => submit(c, "batch", readerOf(c, "batch")),
  );
  route(
    app,
    {
      operationId: "validate",
      method: "post",
      path: "/v1/validate",
      tag: "Jobs",
      summary: "Check a job, and show its structure and plan, without queueing it",
      request: { body: bodyOf(jobRequestSchema, jobRequestSchema.shape.instance) },
      responses: { 200: json("The job would be accepted.", validationSchema) },
      problems: CHECKING,
    },
    async (c) => c.json(await readBody(c, "validate")),
  );
}

/** Queues what `read` makes of the request's body, and answers with it. */
export async function submit(c: ApiContext, kind: Kind, read: Reader<Prepared>): Promise<Response> {
  const { store } = c.var.services;
  const { tenant } = c.var;
  const key = await submissionKeyOf(c);
  const own = await readOwnBody(c, read);
  const acceptance = await ("upload" in own
    ? acceptUpload(c, kind, read, own.upload, key)
    : acceptRead(c, own.output, key));
  switch (acceptance.outcome) {
    case "key_reused":
      throw new Problem("idempotency_key_reused", "This Idempotency-Key was used for a different request.");
    case "queue_full": {
      const detail = `A tenant may have at most ${store.settings.FAIRMATCH_MAX_QUEUED_JOBS} jobs queued.`;
      throw new Problem("queue_full", detail, { retryAfterSeconds: 10 });
    }
    case "quota_exceeded":
      throw overQuota(store.settings, kind, acceptance.fits);
    case "upload_gone":
      throw noSuchUpload();
  }
  const { outcome, id } = acceptance;
  const record = acceptance.outcome === "accepted" ? acceptance.record : await subjectOf(c, kind, id);
  store.log.info({ [`${kind}Id`]: id, tenant, jobs: record.jobIds?.split(" ").length }, `${kind} ${outcome}`);
  c.header("location", `${PATH_OF[kind]}/${id}`);
  if (outcome === "replayed") c.header("idempotent-replayed", "true");
  return c.json(kind === "job" ? toJob(record) : toBatch(record), 202);
}

function acceptRead(c: ApiContext, read: Prepared, key?: string, upload?: StoredRecord): Promise<Acceptance> {
  const idempotency = key ? { key, fingerprint: read.fingerprint } : undefined;
  return accept(c.var.services.store, c.var.tenant, read.submission, { idempotency, upload });
}

/** An upload makes one job or batch. A request that comes again, also while the first is being read, is given that. */
async function acceptUpload(
  c: ApiContext,
  kind: Kind,
  read: Reader<Prepared>,
  upload: StoredRecord,
  key?: string,
): Promise<Acceptance> {
  const { store } = c.var.services;
  const { tenant } = c.var;
  const replay = async (id: string): Promise<Acceptance> => {
    const ofKey = key && (await usedFor(store, tenant, key));
    if (ofKey && ofKey !== id) return { outcome: "key_reused" };
    return isId(kind, id) ? { outcome: "replayed", id } : { outcome: "upload_gone" };
  };
  if (upload.usedFor) return replay(upload.usedFor);
  try {
    return await acceptRead(c, await readUpload(c, read, upload), key, upload);
  } catch (error) {
    const made = refusalOf(error)?.code === "upload_incomplete" && (await findUpload(store, tenant, upload.id)).usedFor;
    if (made) return replay(made);
    throw error;
  }
}
