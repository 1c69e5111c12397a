/** From the bytes of a body to what is to be stored, or to a refusal that lists what is wrong. */
import { createHash, type Hash } from "node:crypto";
import * as z from "zod";
import { type Issue, issueAt } from "../../shared/errors.js";
import { noticesOf } from "../../shared/instance/notices.js";
import type { Instance } from "../../shared/instance/schema.js";
import { LIMITS } from "../../shared/limits.js";
import { boundNotices } from "../../shared/notices.js";
import { type Options, type ResolvedOptions, readOptions } from "../../shared/options.js";
import { checkSource } from "../../shared/rerun/check-source.js";
import { schemaIssues } from "../../shared/schema-issues.js";
import type { JobSpec } from "../../shared/service/job.js";
import { pack } from "../../shared/service/packing.js";
import {
  batchRequestSchema,
  jobRequestSchema,
  REQUEST_LIMITS,
  type Validation,
} from "../../shared/service/submission.js";
import type { Source } from "../../shared/source.js";
import type { Submission } from "../../shared/store/accept.js";
import { analyze } from "../../solver/analyze.js";
import { assertApplicable } from "../../solver/applicable.js";
import { Problem, type ProblemCode, problemWith, refusalOf } from "../problem.js";
import { isMultipart, readJson } from "./body.js";
import { readForm } from "./form.js";
import { packSource } from "./pack-source.js";
import { readWithinLimits } from "./size-limits.js";

export interface BodyTask {
  contentType: string;
  longestTimeLimit: number;
  largestResultMegabytes: number;
}

export interface Prepared {
  submission: Submission;
  /** The same for requests that mean the same, whatever their spacing, compression or multipart boundary. */
  fingerprint: string;
}

export interface CheckedJob {
  spec: JobSpec;
  instance: Instance;
  source?: Source;
}

// Instances and sources are checked row by row, and options with a code of their own, so the envelopes let them through.
const jobEnvelope = jobRequestSchema.extend({
  instance: z.custom<Instance>((value) => value !== undefined),
  options: z.unknown().optional(),
  source: z.unknown().optional(),
});
const batchEnvelope = batchRequestSchema.extend({ jobs: z.custom<unknown[]>(Array.isArray, "expected a list") });

export async function readJob(task: BodyTask, bytes: Uint8Array): Promise<Prepared> {
  const body = await readJobBody(task, bytes);
  if (isBareInstance(body)) throw problemWith("invalid_request", [issueAt([], 'send an instance as {"instance": …}')]);
  return prepare(checkJob(body, task));
}

export function prepare(job: CheckedJob): Prepared {
  const hash = createHash("sha256");
  const jobs = [toStore(job, hash)];
  return { submission: { jobs }, fingerprint: hash.digest("hex") };
}

export async function validate(task: BodyTask, bytes: Uint8Array): Promise<Validation> {
  const body = await readJobBody(task, bytes);
  const { spec, instance } = checkJob(isBareInstance(body) ? { instance: body } : body, task);
  return { valid: true, size: spec.size, notices: spec.notices, ...analyze(instance, spec.options) };
}

export async function readBatch(task: BodyTask, bytes: Uint8Array): Promise<Prepared> {
  const { jobs, webhook, metadata = null } = checkEnvelope(batchEnvelope, readJson(bytes, "the body"));
  const { batchJobs } = REQUEST_LIMITS;
  if (jobs.length === 0 || jobs.length > batchJobs) {
    const issue = issueAt(["jobs"], `a batch takes from 1 to ${batchJobs} jobs`, jobs.length);
    throw problemWith(jobs.length === 0 ? "invalid_request" : "limit_exceeded", [issue]);
  }
  const batch = { webhook, metadata };
  const hash = createHash("sha256").update(JSON.stringify(batch));
  const accepted: Submission["jobs"] = [];
  const issues: Issue[] = [];
  let code: ProblemCode | undefined;
  for (let index = 0; index < jobs.length && issues.length < LIMITS.issues; index++) {
    try {
      const job = under(`jobs[${index}]`, () => checkJob(jobs[index], task));
      if (!code) accepted.push(toStore(job, hash));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      code ??= error.refusal.code;
      issues.push(...(error.refusal.issues ?? []));
    }
  }
  if (code) throw problemWith(code, issues.slice(0, LIMITS.issues));
  return { submission: { jobs: accepted, batch }, fingerprint: hash.digest("hex") };
}

async function readJobBody(task: BodyTask, bytes: Uint8Array): Promise<unknown> {
  return isMultipart(task.contentType) ? readForm(task, bytes) : readJson(bytes, "the body");
}

function isBareInstance(body: unknown): boolean {
  return typeof body === "object" && body !== null && "people" in body && !("instance" in body);
}

export function checkJob(body: unknown, { longestTimeLimit, largestResultMegabytes }: BodyTask): CheckedJob {
  const { instance, priority, webhook, metadata = null, rerunOf, ...rest } = checkEnvelope(jobEnvelope, body);
  const options = checkOptions(rest.options, longestTimeLimit);
  const { compact } = under("instance", () => readWithinLimits(instance, largestResultMegabytes));
  assertApplicable(compact, options.algorithm);
  const groups = compact.hasGroups ? compact.groupCount : 0;
  const size = { people: compact.personCount, places: compact.placeCount, groups };
  const notices = boundNotices([...(rest.notices ?? []), ...noticesOf(instance)]);
  const source = rest.source === undefined ? undefined : checkSource(rest.source, instance);
  return { spec: { size, options, priority, webhook, metadata, notices, rerunOf }, instance, source };
}

export function checkEnvelope<Schema extends z.ZodType>(schema: Schema, body: unknown): z.output<Schema> {
  const parsed = schema.safeParse(body);
  if (!parsed.success) throw problemWith("invalid_request", schemaIssues(schema, body));
  return parsed.data;
}

/** A time limit that is asked for must be within the server's; the default is cut down to it. */
export function checkOptions(given: unknown, longest: number): ResolvedOptions {
  const options = readOptions(given);
  if (options.timeLimitSeconds <= longest) return options;
  if ((given as Options | undefined)?.timeLimitSeconds === undefined) {
    return { ...options, timeLimitSeconds: longest };
  }
  const issue = issueAt(
    ["options", "timeLimitSeconds"],
    `this server allows at most ${longest}`,
    options.timeLimitSeconds,
  );
  throw problemWith("limit_exceeded", [issue]);
}

/** Runs a check on a part of the body, so that its issues' paths start from the whole. */
function under<Value>(part: string, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal?.issues) throw error;
    const pathOf = ({ path }: Issue): string => (path === "" || path.startsWith("[") ? part + path : `${part}.${path}`);
    throw problemWith(
      refusal.code,
      refusal.issues.map((issue) => ({ ...issue, path: pathOf(issue) })),
    );
  }
}

/** Notices and the source name the files, and may change with a release, so they are no part of the fingerprint. */
function toStore({ spec, instance, source }: CheckedJob, fingerprint: Hash): Submission["jobs"][number] {
  const packedInstance = pack(instance, fingerprint.update(JSON.stringify({ ...spec, notices: undefined })));
  const { packedSource, notices } = packSource(source);
  return { spec: { ...spec, notices: boundNotices([...notices, ...spec.notices]) }, packedInstance, packedSource };
}
