import * as z from "zod";
import { jobSchema } from "../../shared/service/job.js";
import { fromUploadSchema } from "../../shared/service/submission.js";
import { whyNotRequestSchema } from "../../shared/service/why-not.js";
import { idempotencyHeaders } from "./idempotency.js";
import { readerOn } from "./rerun.js";
import { type App, json, route } from "./route.js";
import { requireResult } from "./stored.js";
import { subjectOf } from "./subject.js";
import { QUEUEING, submit } from "./submit.js";

export function whyNotRoutes(app: App): void {
  route(
    app,
    {
      operationId: "askWhyNot",
      method: "post",
      path: "/v1/jobs/{id}/why-not",
      tag: "Jobs",
      summary: "Queue a job that answers why a person does not have a place",
      request: {
        headers: idempotencyHeaders,
        body: {
          required: true,
          content: { "application/json": { schema: z.union([whyNotRequestSchema, fromUploadSchema]) } },
        },
      },
      responses: { 202: json("The new job, whose result has `whyNot`. `Location` is its address.", jobSchema) },
      problems: [...QUEUEING, "result_not_ready", "no_result", "expired"],
    },
    async (c) => {
      const job = await subjectOf(c, "job");
      requireResult(job);
      return submit(c, "job", readerOn(c, "why-not", job));
    },
  );
}
