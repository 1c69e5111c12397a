import { type Redis, ReplyError } from "ioredis";
import { commandsDenied, faultOf, isCondition, UNAVAILABLE } from "./redis/faults.js";
import { need } from "./redis/permissions.js";

/** Redis, or the bucket, cannot do what was asked, for now. A write that ends so may or may not have landed. */
export class StoreError extends Error {
  override readonly name = "StoreError";
  readonly code: "storage_unavailable" | "storage_full";

  constructor(code: StoreError["code"], cause?: unknown) {
    const fault = cause instanceof ReplyError ? faultOf(cause as Error) : undefined;
    super(code === "storage_full" ? "Redis is out of memory" : (fault?.cause ?? UNAVAILABLE), { cause });
    this.code = code;
  }
}

const BUCKET_REMEDIES: Record<string, string> = {
  NotSet: "Set FAIRMATCH_S3_URL as it was when the job was stored",
  NoSuchBucket: "Create the bucket that FAIRMATCH_S3_URL names",
  AccessDenied: "Allow s3:GetObject, s3:PutObject, s3:DeleteObject and s3:ListBucket under the prefix",
  PermanentRedirect: "Set AWS_REGION to the bucket's region",
  CredentialsProviderError: "Give the process a role, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
};

export class BucketError extends StoreError {
  readonly reason: string;
  readonly remedy: string;
  /** The server is there and knows us, but does not allow this call. */
  readonly isDenial: boolean;

  constructor(reason: string, cause?: unknown) {
    super("storage_unavailable", cause);
    this.message = `The bucket is unavailable (${reason === "NotSet" ? "FAIRMATCH_S3_URL is not set" : reason})`;
    this.reason = reason;
    this.isDenial = ["AccessDenied", "NotImplemented"].includes(reason);
    this.remedy = BUCKET_REMEDIES[reason] ?? "If this lasts, check FAIRMATCH_S3_URL, the credentials and the server";
  }
}

/** Awaits a command, turning outages into a `StoreError`. */
export async function reply<Value>(command: Promise<Value>): Promise<Value> {
  try {
    return await command;
  } catch (error) {
    const failure = error as Error;
    if (/\bOOM\b/.test(failure.message)) throw new StoreError("storage_full", error);
    need(commandsDenied(failure));
    throw error instanceof ReplyError && !isCondition(failure) ? error : new StoreError("storage_unavailable", error);
  }
}

/** Redis gives fields and values, or members and scores, as one flat list. */
export function pairsOf(flat: string[]): [string, string][] {
  return Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]]);
}

/** A connection that has been told to go elsewhere is still `ready` while it closes. */
export const isOpen = (redis: Redis): boolean => redis.status === "ready" && redis.stream.writable;

/** Resolves when the connection is ready or its current attempt has failed. */
export function settled(redis: Redis): Promise<void> {
  if (isOpen(redis) || redis.status === "end") return Promise.resolve();
  // While no sentinel answers, there are errors and nothing to close.
  const events = ["ready", "close", "end", "error"];
  return new Promise((resolve) => {
    const done = (): void => {
      for (const event of events) redis.off(event, done);
      resolve();
    };
    for (const event of events) redis.on(event, done);
  });
}
