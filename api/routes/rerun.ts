import * as z from "zod";
import { jobSchema } from "../../shared/service/job.js";
import { rerunRequestSchema } from "../../shared/service/rerun.js";
import { fromUploadSchema } from "../../shared/service/submission.js";
import { type StoredRecord, toJob } from "../../shared/store/records.js";
import type { ApiContext } from "../context.js";
import type { Prepared } from "../intake/requests.js";
import type { Part } from "../intake/stored.js";
import type { DerivedKind } from "../intake/tasks.js";
import { Problem } from "../problem.js";
import { bodyTaskOf, type Reader } from "./body.js";
import { idempotencyHeaders } from "./idempotency.js";
import { type App, json, route } from "./route.js";
import { openStored } from "./stored.js";
import { subjectOf } from "./subject.js";
import { QUEUEING, submit } from "./submit.js";

export function rerunRoutes(app: App): void {
  route(
    app,
    {
      operationId: "rerunJob",
      method: "post",
      path: "/v1/jobs/{id}/rerun",
      tag: "Jobs",
      summary: "Queue a new job on a job's instance, with late changes",
      request: {
        headers: idempotencyHeaders,
        body: { content: { "application/json": { schema: z.union([rerunRequestSchema, fromUploadSchema]) } } },
      },
      responses: { 202: json("The new job. `Location` is its address.", jobSchema) },
      problems: [...QUEUEING, "result_not_ready", "no_result", "expired"],
    },
    async (c) => submit(c, "job", readerOn(c, "rerun", await subjectOf(c, "job"))),
  );
}

/** Reads a body together with a stored job, in a `DerivedTask`. */
export function readerOn(c: ApiContext, kind: DerivedKind, job: StoredRecord): Reader<Prepared> {
  const { tenant, services } = c.var;
  const { question } = toJob(job);
  if (question) throw new Problem("no_result", `The job is a question, and has no allocation: use ${question.job}.`);
  const wanted: Part[] = job.finishedAt && job.summary ? ["instance", "source", "result"] : ["instance", "source"];
  return async (body, contentType) => {
    const { parts, ...work } = await openStored(c, job, wanted, body);
    const task = { ...bodyTaskOf(c, contentType), kind, parts, job: toJob(job) };
    return services.perform(task, { ...work, tenant, signal: c.req.raw.signal });
  };
}
