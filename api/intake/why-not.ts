/** From a stored job and a question on its allocation, to the job that answers it. */
import { createHash } from "node:crypto";
import type { Instance } from "../../shared/instance/schema.js";
import type { JobSpec } from "../../shared/service/job.js";
import { whyNotRequestSchema } from "../../shared/service/why-not.js";
import { emptySource } from "../../shared/source.js";
import { readCase } from "../../solver/why-not/question.js";
import { Problem } from "../problem.js";
import { readJson } from "./body.js";
import { packSource } from "./pack-source.js";
import { checkEnvelope, checkOptions, type Prepared } from "./requests.js";
import { type DerivedTask, optionsOver } from "./rerun.js";
import { estimateAnswerSize } from "./result-size.js";
import { refuseLargeResult } from "./size-limits.js";
import { unpackStored } from "./stored.js";

/** The new job has copies of all that it needs, so the one that it asks about may be erased meanwhile. */
export async function readQuestion(task: DerivedTask, bytes: Uint8Array): Promise<Prepared> {
  const { job, parts } = task;
  const { body, instance, source: { pins } = emptySource(), result } = unpackStored(task, bytes);
  const request = readJson(body, "the body") as { options?: unknown };
  const {
    priority = job.priority,
    webhook,
    metadata = null,
    options: _,
    ...question
  } = checkEnvelope(whyNotRequestSchema, request);
  if (!result?.assignments) throw new Problem("no_result", "The job has no allocation to ask about.");
  // The options as they were sent, since the checked ones have their defaults.
  const { tradeoff: __, ...options } = checkOptions(optionsOver(task, request.options), task.longestTimeLimit);
  const { checked, person, place } = readCase(instance as Instance, result, question, pins);
  refuseLargeResult(estimateAnswerSize(checked), task.largestResultMegabytes);

  const spec: JobSpec = {
    size: job.size,
    options: { ...options, algorithm: "auto" },
    priority,
    webhook,
    metadata,
    notices: [],
    question: { job: job.id, person, place },
  };
  const [[, instanceBytes]] = parts;
  const { packedSource } = packSource({ ...emptySource(), pins, result });
  return {
    submission: { jobs: [{ spec, packedInstance: new Uint8Array(bytes.subarray(0, instanceBytes)), packedSource }] },
    fingerprint: createHash("sha256").update(JSON.stringify(spec)).digest("hex"),
  };
}
