import { batchSchema, hasEnded } from "../../shared/service/job.js";
import { toBatch } from "../../shared/store/records.js";
import { cancelJob, erase } from "../../shared/store/withdraw.js";
import { type App, json, route } from "./route.js";
import { awaitEnd, subjectOf, waitQuery } from "./subject.js";

export function batchRoutes(app: App): void {
  const tag = "Batches";
  route(
    app,
    {
      operationId: "getBatch",
      method: "get",
      path: "/v1/batches/{id}",
      tag,
      summary: "Get a batch and the states of its jobs",
      query: waitQuery,
      responses: { 200: json("The batch.", batchSchema) },
    },
    async (c, { wait }) => c.json(toBatch(await awaitEnd(c, "batch", wait))),
  );
  route(
    app,
    {
      operationId: "cancelBatch",
      method: "post",
      path: "/v1/batches/{id}/cancel",
      tag,
      summary: "Cancel each of a batch's jobs that has not ended",
      query: waitQuery,
      responses: { 200: json("Every job has ended.", batchSchema), 202: json("Some are stopping.", batchSchema) },
    },
    async (c, { wait }) => {
      const { jobs } = toBatch(await subjectOf(c, "batch"));
      // From the back, so that workers do not start each job just before it is cancelled.
      for (const job of jobs.reverse()) if (!hasEnded(job)) await cancelJob(c.var.services.store, job.id);
      const record = await awaitEnd(c, "batch", wait);
      return c.json(toBatch(record), record.finishedAt ? 200 : 202);
    },
  );
  route(
    app,
    {
      operationId: "deleteBatch",
      method: "delete",
      path: "/v1/batches/{id}",
      tag,
      summary: "Erase a batch and all its jobs",
      responses: { 204: { description: "Erased." } },
    },
    async (c) => {
      const { id, jobs } = toBatch(await subjectOf(c, "batch"));
      await erase(c.var.services.store, id, ...jobs.map((job) => job.id));
      return c.body(null, 204);
    },
  );
}
