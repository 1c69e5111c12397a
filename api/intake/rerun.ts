/** From a stored job and a request to run it again, to the new job. */
import * as z from "zod";
import type { Instance } from "../../shared/instance/schema.js";
import { isObject } from "../../shared/instance/unchecked.js";
import type { Revision } from "../../shared/rerun/revise.js";
import type { Job } from "../../shared/service/job.js";
import { rerunRequestSchema } from "../../shared/service/rerun.js";
import { Problem } from "../problem.js";
import { readJson } from "./body.js";
import { type BodyTask, checkEnvelope, checkJob, type Prepared, prepare } from "./requests.js";
import { inTermsOf, reviseWithin } from "./revision.js";
import { type StoredTask, unpackStored } from "./stored.js";

/** A task that makes a new job of a stored one. It has the result if the job has ended with one. */
export interface DerivedTask extends BodyTask, StoredTask {
  job: Job;
}

// `revise` checks the changes and pins, and the options must not get their defaults yet.
const unchecked = z.unknown().optional();
const envelope = rerunRequestSchema.extend({ changes: unchecked, pins: unchecked, options: unchecked });

export async function readRerun(task: DerivedTask, bytes: Uint8Array): Promise<Prepared> {
  const { job } = task;
  const { body, instance, source, result } = unpackStored(task, bytes);
  const request = checkEnvelope(envelope, body.length > 0 ? readJson(body, "the body") : {});
  const { changes, pins, keep, afresh, options, priority = job.priority, ...rest } = request;
  if (keep && !job.finishedAt)
    throw new Problem("result_not_ready", `The job is ${job.state}, and has no allocation to keep yet.`);
  if (keep && !result?.assignments)
    throw new Problem("no_result", "The job has no allocation to keep. Run it again without `keep`.");

  const revision = { changes, pins, keep, afresh } as Revision;
  const before = { instance: instance as Instance, source, notices: job.notices, result };
  const revised = reviseWithin(task, before, revision);
  const next = { ...revised, ...rest, priority, options: optionsOver(task, options), rerunOf: job.id };
  return prepare(inTermsOf(revision, () => checkJob(next, task)));
}

/** The job's own time limit gives way to the server's, which may have been lowered since. */
export function optionsOver({ job, longestTimeLimit }: DerivedTask, given: unknown = {}): unknown {
  if (!isObject(given)) return given;
  return { ...job.options, timeLimitSeconds: Math.min(job.options.timeLimitSeconds, longestTimeLimit), ...given };
}
