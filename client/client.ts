import { randomUUID } from "node:crypto";
import type { Result } from "../shared/result.js";
import type { Batch, Job, JobPage, JobState } from "../shared/service/job.js";
import type { BatchRequest, JobRequest, Validation } from "../shared/service/submission.js";
import { type Call, type ClientOptions, Transport } from "./transport.js";

export type CallOptions = Pick<Call, "signal">;

export interface SubmitOptions extends CallOptions {
  /** Default: a random one, which makes the client's own retries safe. Give one to make yours safe too. */
  idempotencyKey?: string;
}

export interface WaitOptions<Subject> extends CallOptions {
  /** Called about twice a second, until it has ended. */
  onProgress?: (latest: Subject) => void;
}

/** Short enough for any gateway in between. */
const LONG_POLL_SECONDS = 25;
const PROGRESS_SECONDS = 0.5;

const jobPath = (id: string): string => `/v1/jobs/${encodeURIComponent(id)}`;

/** A client of the HTTP API. Every method rejects with an `ApiError` when the API refuses. */
export class FairmatchClient {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  /** Tables go as a `FormData`. */
  submit(request: JobRequest | FormData, { idempotencyKey = randomUUID(), signal }: SubmitOptions = {}): Promise<Job> {
    return this.json("/v1/jobs", { method: "POST", body: request, idempotencyKey, signal });
  }

  submitBatch(request: BatchRequest, { idempotencyKey = randomUUID(), signal }: SubmitOptions = {}): Promise<Batch> {
    return this.json("/v1/batches", { method: "POST", body: request, idempotencyKey, signal });
  }

  validate(request: JobRequest | FormData, options?: CallOptions): Promise<Validation> {
    return this.json("/v1/validate", { ...options, method: "POST", body: request });
  }

  job(id: string, options?: CallOptions): Promise<Job> {
    return this.json(jobPath(id), { ...options });
  }

  list(query: { state?: JobState; cursor?: string; limit?: number } = {}, options?: CallOptions): Promise<JobPage> {
    return this.json("/v1/jobs", { ...options, query });
  }

  /** Resolves when the job has ended, in any way: look at its `state`. */
  wait(id: string, options?: WaitOptions<Job>): Promise<Job> {
    return this.untilEnded(jobPath(id), options);
  }

  waitForBatch(id: string, options?: WaitOptions<Batch>): Promise<Batch> {
    return this.untilEnded(`/v1/batches/${encodeURIComponent(id)}`, options);
  }

  result(id: string, options?: CallOptions): Promise<Result> {
    return this.json(`${jobPath(id)}/result`, { ...options });
  }

  /** A running job may not have ended yet when this resolves: `wait` for it. */
  cancel(id: string, options?: CallOptions): Promise<Job> {
    return this.json(`${jobPath(id)}/cancel`, { ...options, method: "POST" });
  }

  async delete(id: string, options?: CallOptions): Promise<void> {
    await this.transport.send(jobPath(id), { ...options, method: "DELETE" });
  }

  private async untilEnded<Subject extends Job | Batch>(
    path: string,
    { onProgress, signal }: WaitOptions<Subject> = {},
  ): Promise<Subject> {
    const query = { wait: onProgress ? PROGRESS_SECONDS : LONG_POLL_SECONDS };
    for (;;) {
      const latest = await this.json<Subject>(path, { query, signal });
      if (latest.finishedAt) return latest;
      onProgress?.(latest);
    }
  }

  private async json<Value>(path: string, call: Call): Promise<Value> {
    return (await (await this.transport.send(path, call)).json()) as Value;
  }
}
