import { LARGEST_DIRECT_BYTES } from "../shared/limits.js";
import type { Upload } from "../shared/service/submission.js";
import { readBytes, readJson } from "./answers.js";
import { linkOf } from "./bucket.js";
import { ApiError, asFailureOf, lacksRoom } from "./errors.js";
import type { Answer } from "./exchange.js";
import { bytesOf, type Payload, payloadOf } from "./payload.js";
import type { Call } from "./request.js";
import { PASSING_STATUSES, type Transport } from "./transport.js";

type Read<Value> = (answer: Answer) => Promise<Value>;
/** Why a body could not go by way of a bucket. `failure` is absent where the API has none. */
type Obstacle = { reason: string; failure?: ApiError };

const UPLOADS = ["v1", "uploads"];
/** So many uploads are tried for one body, where each expires. */
const MOST_UPLOADS = 3;
/** The service erases an upload by itself in the end, so this is not waited for long. */
const ERASE_MS = 3000;

/** Sends a large body by way of the API's bucket, and where that cannot be done, to the API itself. */
export class Uploader {
  private readonly transport: Transport;

  constructor(transport: Transport) {
    this.transport = transport;
  }

  async create(bytes: number, more: Pick<Call, "signal" | "otherWay">): Promise<Upload> {
    const call: Call = { ...more, method: "POST", path: UPLOADS, payload: await payloadOf({ bytes }) };
    return this.transport.send(call, (answer) => readJson<Upload>(answer, "url"));
  }

  async delete(id: string, more: Pick<Call, "signal" | "once">): Promise<void> {
    await this.transport.send({ ...more, method: "DELETE", path: [...UPLOADS, id] }, readBytes);
  }

  /** Every way is tried with the call's one idempotency key, so together they make one job. */
  async post<Value>(call: Call, body: object | FormData, read: Read<Value>): Promise<Value> {
    try {
      const payload = await payloadOf(body);
      const direct = (): Promise<Value> => this.transport.send({ ...call, payload }, read);
      if (payload.bytes <= LARGEST_DIRECT_BYTES) return await direct();
      const outcome = await this.byBucket(call, payload, read, "open");
      if ("value" in outcome) return outcome.value;
      return await direct().catch(async (error) => {
        if (!(error instanceof ApiError) || error.status !== 413) throw error;
        const last = this.wasHurried(outcome) ? await this.byBucket(call, payload, read, "failed") : outcome;
        if ("value" in last) return last.value;
        throw tooLarge(error, last);
      });
    } catch (error) {
      throw asFailureOf(call, error);
    }
  }

  private async byBucket<Value>(
    call: Call,
    payload: Payload,
    read: Read<Value>,
    otherWay: Call["otherWay"],
  ): Promise<{ value: Value } | Obstacle> {
    const { signal, idempotencyKey } = call;
    const bytes = await bytesOf(payload);
    for (let uploads = 1; ; uploads++) {
      let upload: Upload;
      try {
        upload = await this.create(bytes.length, { signal, otherWay });
      } catch (error) {
        return obstacleToCreating(error, otherWay);
      }
      let [isSent, isUsed] = [false, false];
      try {
        const url = linkOf(upload.url, 201);
        if (url.pathname.endsWith(`/${UPLOADS.join("/")}/${upload.id}`) && !url.searchParams.has("X-Amz-Signature")) {
          return { reason: "The API has no bucket for large bodies: set FAIRMATCH_S3_URL there." };
        }
        await this.transport.put(url, upload, bytes, { signal, otherWay });
        isSent = true;
        const naming = { ...call, payload: await payloadOf({ upload: upload.id }) };
        const value = await this.transport.send(naming, (answer) => {
          // Only a submission has a key, and a replayed one may have been made of another upload.
          isUsed = Boolean(idempotencyKey) && !answer.headers.has("idempotent-replayed");
          return read(answer);
        });
        return { value };
      } catch (error) {
        const isLost = error instanceof ApiError && ["not_found", "upload_incomplete"].includes(error.code);
        if (!(error instanceof ApiError) || (isSent && !isLost)) throw error;
        // S3 answers 403 to an expired URL, and 400 where the credentials that signed it have expired.
        const mayHaveExpired = isLost || [400, 403].includes(error.status) || Date.parse(upload.expiresAt) < Date.now();
        if (!mayHaveExpired || uploads === MOST_UPLOADS) return obstacleOf(error);
      } finally {
        if (!isUsed) await this.erase(upload.id, signal);
      }
    }
  }

  /** Whether it was given up without a repeat, though it may pass. */
  private wasHurried({ failure }: Obstacle): boolean {
    return failure?.bucket ? !this.transport.hasReached(failure.bucket) : lacksRoom(failure);
  }

  private async erase(id: string, signal?: AbortSignal): Promise<void> {
    const erased = this.delete(id, { once: true, signal: AbortSignal.timeout(ERASE_MS) }).catch(() => {});
    if (!signal?.aborted) await erased;
  }
}

const obstacleOf = (failure: ApiError): Obstacle => ({ reason: `Its upload failed: ${failure.message}`, failure });

/** Throws what the body would meet as well. A gateway that lists its routes may refuse a new one in any way. */
function obstacleToCreating(error: unknown, otherWay: Call["otherWay"]): Obstacle {
  if (!(error instanceof ApiError)) throw error;
  const { status, code } = error;
  if (status === 404 || status === 405) return { reason: "The API takes no uploads: it may be an earlier release." };
  const isFinal = ["unauthorized", "body_too_large"].includes(code) || [0, ...PASSING_STATUSES].includes(status);
  if (isFinal && !(otherWay === "open" && lacksRoom(error))) throw error;
  return obstacleOf(error);
}

function tooLarge(refusal: ApiError, { reason, failure }: Obstacle): ApiError {
  // No bucket would lift the API's own limit.
  if (!failure && refusal.code === "body_too_large") return refusal;
  const { status, code, message } = refusal;
  const detail = `The body is too large to send directly: ${message} ${reason}`;
  return new ApiError({ status, code, detail }, { cause: failure ?? refusal });
}
