import { randomUUID } from "node:crypto";
import type { Instance } from "../shared/instance/schema.js";
import type { Result } from "../shared/result.js";
import type { Batch, Job, JobPage, JobState } from "../shared/service/job.js";
import type { RerunRequest } from "../shared/service/rerun.js";
import type { BatchRequest, JobRequest, Upload, Validation } from "../shared/service/submission.js";
import type { DeliveryLog, WebhookSecret } from "../shared/service/webhook.js";
import type { WhyNotRequest } from "../shared/service/why-not.js";
import type { Source } from "../shared/source.js";
import type { Preview } from "../shared/tables/preview-schema.js";
import type { ExportTable } from "../shared/tables/result-tables.js";
import { readBytes, readEvents, readFile, readJson, readText } from "./answers.js";
import { ApiError } from "./errors.js";
import type { Call } from "./request.js";
import { type ClientOptions, PAUSE_MS, pause, Transport } from "./transport.js";
import { Uploader } from "./uploader.js";

export type CallOptions = Pick<Call, "signal">;

export interface SubmitOptions extends CallOptions {
  /** Default: a random one, which makes the client's own retries safe. Give one to make yours safe too. */
  idempotencyKey?: string;
}

export interface WaitOptions<Subject> extends CallOptions {
  /** Called about twice a second, until it has ended. */
  onProgress?: (latest: Subject) => void;
}

export interface RotateOptions extends SubmitOptions {
  /** How long the secret before goes on signing beside the new one. Default: a day. */
  overlapSeconds?: number;
}

/** In place of a body that has been sent to an upload's URL. */
export interface Uploaded {
  upload: string;
}

export interface Health {
  status: "ok";
  /** What an operator should mend, though the service works. */
  warnings?: string[];
}

const PROGRESS_SECONDS = 0.5;
/** The API writes to a stream every 15 s; on Lambda, once, after 25 s. */
const STREAM_PAUSE_SECONDS = 35;

const JOBS = ["v1", "jobs"];
const BATCHES = ["v1", "batches"];
const SECRET = ["v1", "webhook-secret"];

/** A client of the HTTP API. Every method rejects with an `ApiError`, or with the reason of a `signal` that aborts. */
export class FairmatchClient {
  private readonly transport: Transport;
  private readonly uploader: Uploader;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
    this.uploader = new Uploader(this.transport);
  }

  /** Tables go as a `FormData`. */
  submit(request: JobRequest | FormData | Uploaded, options?: SubmitOptions): Promise<Job> {
    return this.post<Job>("id", { ...keyed(options), path: JOBS }, request);
  }

  /** A new job on a job's instance, with late changes. */
  rerun(id: string, request: RerunRequest | Uploaded = {}, options?: SubmitOptions): Promise<Job> {
    return this.post<Job>("id", { ...keyed(options), path: [...JOBS, id, "rerun"], laborious: true }, request);
  }

  /** A new job that answers why a person does not have a place in a job's allocation. Its result has `whyNot`. */
  whyNot(id: string, request: WhyNotRequest, options?: SubmitOptions): Promise<Job> {
    return this.post<Job>("id", { ...keyed(options), path: [...JOBS, id, "why-not"], laborious: true }, request);
  }

  validate(request: JobRequest | Instance | FormData | Uploaded, { signal }: CallOptions = {}): Promise<Validation> {
    const path = ["v1", "validate"];
    return this.post<Validation>("valid", { method: "POST", path, laborious: true, signal }, request);
  }

  /** How tables would be read. */
  preview(tables: FormData | Uploaded, { signal }: CallOptions = {}): Promise<Preview> {
    return this.post<Preview>("issues", { method: "POST", path: ["v1", "tables", "preview"], signal }, tables);
  }

  /** Where to send a body of so many bytes. The methods that take a body do this by themselves for a large one. */
  createUpload(bytes: number, { signal }: CallOptions = {}): Promise<Upload> {
    return this.uploader.create(bytes, { signal });
  }

  deleteUpload(id: string, { signal }: CallOptions = {}): Promise<void> {
    return this.uploader.delete(id, { signal });
  }

  job(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.json<Job>("id", { path: [...JOBS, id], signal });
  }

  list(query: { state?: JobState; cursor?: string; limit?: number } = {}, options?: CallOptions): Promise<JobPage> {
    return this.json<JobPage>("jobs", { path: JOBS, query, signal: options?.signal });
  }

  /** Resolves when the job has ended, in any way: look at its `state`. */
  wait(id: string, options?: WaitOptions<Job>): Promise<Job> {
    return this.untilEnded([...JOBS, id], options);
  }

  /** The job now and whenever it changes, until it has ended. A stream that breaks off is opened again. */
  async *events(id: string, { signal }: CallOptions = {}): AsyncGenerator<Job, void> {
    const call = { path: [...JOBS, id, "events"], longestPauseSeconds: STREAM_PAUSE_SECONDS, signal };
    for (let last = ""; ; await pause(PAUSE_MS, signal)) {
      for await (const { name, data: job } of this.transport.stream(call, (answer) => readEvents<Job>(answer, "id"))) {
        signal?.throwIfAborted();
        if (name === "deleted") throw new ApiError({ status: 404, code: "not_found", detail: "The job was deleted." });
        const text = JSON.stringify(job);
        if (text !== last) yield job;
        if (job.finishedAt) return;
        last = text;
      }
    }
  }

  result(id: string, { signal }: CallOptions = {}): Promise<Result> {
    return this.json<Result>("status", { path: [...JOBS, id, "result"], download: true, signal });
  }

  /** The file of one of the result's tables: by default, the assignments. */
  resultCsv(id: string, { table, signal }: CallOptions & { table?: ExportTable } = {}): Promise<Uint8Array> {
    return this.download(id, { format: "csv", table }, signal);
  }

  /** A workbook of all the tables, or of your own table of people alone. */
  resultXlsx(id: string, { table, signal }: CallOptions & { table?: "people" } = {}): Promise<Uint8Array> {
    return this.download(id, { format: "xlsx", table }, signal);
  }

  /** The job's instance, also where it was sent as tables. */
  instance(id: string, { signal }: CallOptions = {}): Promise<Instance> {
    return this.json<Instance>("people", { path: [...JOBS, id, "instance"], download: true, signal });
  }

  /** What the job was made from: its tables, pins and changes. */
  source(id: string, { signal }: CallOptions = {}): Promise<Source> {
    return this.json<Source>("pins", { path: [...JOBS, id, "source"], download: true, signal });
  }

  /** A running job may not have ended yet when this resolves: `wait` for it. */
  cancel(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.json<Job>("id", { method: "POST", path: [...JOBS, id, "cancel"], signal });
  }

  async delete(id: string, { signal }: CallOptions = {}): Promise<void> {
    await this.transport.send({ method: "DELETE", path: [...JOBS, id], signal }, readBytes);
  }

  submitBatch(request: BatchRequest | Uploaded, options?: SubmitOptions): Promise<Batch> {
    return this.post<Batch>("id", { ...keyed(options), path: BATCHES }, request);
  }

  batch(id: string, { signal }: CallOptions = {}): Promise<Batch> {
    return this.json<Batch>("id", { path: [...BATCHES, id], signal });
  }

  waitForBatch(id: string, options?: WaitOptions<Batch>): Promise<Batch> {
    return this.untilEnded([...BATCHES, id], options);
  }

  cancelBatch(id: string, { signal }: CallOptions = {}): Promise<Batch> {
    return this.json<Batch>("id", { method: "POST", path: [...BATCHES, id, "cancel"], laborious: true, signal });
  }

  async deleteBatch(id: string, { signal }: CallOptions = {}): Promise<void> {
    await this.transport.send({ method: "DELETE", path: [...BATCHES, id], laborious: true, signal }, readBytes);
  }

  /** The attempts at a job's webhook. */
  deliveries(id: string, options?: CallOptions): Promise<DeliveryLog> {
    return this.deliveryLog("GET", [...JOBS, id], options);
  }

  batchDeliveries(id: string, options?: CallOptions): Promise<DeliveryLog> {
    return this.deliveryLog("GET", [...BATCHES, id], options);
  }

  /** Sends a job's webhook again. */
  resend(id: string, options?: CallOptions): Promise<DeliveryLog> {
    return this.deliveryLog("POST", [...JOBS, id], options);
  }

  resendBatch(id: string, options?: CallOptions): Promise<DeliveryLog> {
    return this.deliveryLog("POST", [...BATCHES, id], options);
  }

  webhookSecret({ signal }: CallOptions = {}): Promise<WebhookSecret> {
    return this.json<WebhookSecret>("source", { path: SECRET, signal });
  }

  rotateWebhookSecret({ overlapSeconds, ...options }: RotateOptions = {}): Promise<WebhookSecret> {
    const path = [...SECRET, "rotate"];
    return this.json<WebhookSecret>("source", { ...keyed(options), path, query: { overlapSeconds } });
  }

  /** Rejects at once, without a repeat, unless the API is alive. */
  health({ signal }: CallOptions = {}): Promise<Health> {
    return this.json<Health>("status", { path: ["healthz"], once: true, signal });
  }

  /** Rejects at once, without a repeat, unless the API can use its Redis. */
  ready({ signal }: CallOptions = {}): Promise<Health> {
    return this.json<Health>("status", { path: ["readyz"], once: true, signal });
  }

  /** In Prometheus's text format. */
  metrics({ signal }: CallOptions = {}): Promise<string> {
    return this.transport.send({ path: ["metrics"], signal }, readText);
  }

  private async untilEnded<Subject extends Job | Batch>(
    path: string[],
    { onProgress, signal }: WaitOptions<Subject> = {},
  ): Promise<Subject> {
    // The transport shortens a wait to what it can tell from silence.
    const query = { wait: onProgress ? PROGRESS_SECONDS : Infinity };
    for (;;) {
      const latest = await this.json<Subject>("id", { path, query, signal });
      if (latest.finishedAt) return latest;
      onProgress?.(latest);
    }
  }

  private download(id: string, query: Call["query"], signal?: AbortSignal): Promise<Uint8Array> {
    return this.transport.send({ path: [...JOBS, id, "result"], query, download: true, signal }, readFile);
  }

  private deliveryLog(method: Call["method"], subject: string[], { signal }: CallOptions = {}): Promise<DeliveryLog> {
    return this.json<DeliveryLog>("deliveries", { method, path: [...subject, "deliveries"], signal });
  }

  private post<Value>(field: keyof Value & string, call: Call, body: object): Promise<Value> {
    return this.uploader.post(call, body, (answer) => readJson<Value>(answer, field));
  }

  private json<Value>(field: keyof Value & string, call: Call): Promise<Value> {
    return this.transport.send(call, (answer) => readJson<Value>(answer, field));
  }
}

/** A POST that takes effect once, however often it is sent. The API takes a blank key for none. */
function keyed({ idempotencyKey, signal }: SubmitOptions = {}): Omit<Call, "path"> {
  return { method: "POST", idempotencyKey: `${idempotencyKey ?? ""}`.trim() || randomUUID(), signal };
}
