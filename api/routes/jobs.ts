import * as z from "zod";
import { JOB_STATES, jobPageSchema, jobSchema } from "../../shared/service/job.js";
import { listJobs, toJob } from "../../shared/store/records.js";
import { cancelJob, erase } from "../../shared/store/withdraw.js";
import { type App, json, route } from "./route.js";
import { awaitEnd, subjectOf, waitQuery } from "./subject.js";

const LONGEST_PAGE = 1000;

const pageQuery = z.object({
  state: z.enum(JOB_STATES).optional(),
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, "expected the nextCursor of an earlier page")
    .optional(),
  limit: z.coerce.number().int().min(1).max(LONGEST_PAGE).default(50),
});

export function jobRoutes(app: App): void {
  const tag = "Jobs";
  route(
    app,
    {
      operationId: "listJobs",
      method: "get",
      path: "/v1/jobs",
      tag,
      summary: "List jobs, newest first",
      query: pageQuery,
      responses: { 200: json("A page of jobs.", jobPageSchema) },
      problems: ["response_too_large"],
    },
    async (c, query) => c.json(await listJobs(c.var.services.store, c.var.tenant, query)),
  );
  route(
    app,
    {
      operationId: "getJob",
      method: "get",
      path: "/v1/jobs/{id}",
      tag,
      summary: "Get a job's state and progress",
      query: waitQuery,
      responses: { 200: json("The job.", jobSchema) },
    },
    async (c, { wait }) => c.json(toJob(await awaitEnd(c, "job", wait))),
  );
  route(
    app,
    {
      operationId: "cancelJob",
      method: "post",
      path: "/v1/jobs/{id}/cancel",
      tag,
      summary: "Stop a job, keeping the best allocation so far",
      query: waitQuery,
      responses: { 200: json("The job has ended.", jobSchema), 202: json("The job is stopping.", jobSchema) },
    },
    async (c, { wait }) => {
      await cancelJob(c.var.services.store, (await subjectOf(c, "job")).id);
      const record = await awaitEnd(c, "job", wait);
      return c.json(toJob(record), record.finishedAt ? 200 : 202);
    },
  );
  route(
    app,
    {
      operationId: "deleteJob",
      method: "delete",
      path: "/v1/jobs/{id}",
      tag,
      summary: "Erase a job and all its data, stopping it if need be",
      responses: { 204: { description: "Erased." } },
    },
    async (c) => {
      await erase(c.var.services.store, (await subjectOf(c, "job")).id);
      return c.body(null, 204);
    },
  );
}
