import { ApiError, type Batch, FairmatchClient, type Job } from "../../client/index.js";
import { UsageError } from "../exit.js";

export interface RemoteFlags {
  url: string;
  apiKey?: string;
  wait?: boolean;
  json?: boolean;
}

/** Does a command's work on the API, and puts a failure in the terms of the command line. */
export async function withClient<Value>(
  flags: RemoteFlags,
  work: (client: FairmatchClient) => Promise<Value>,
): Promise<Value> {
  if (!/^https?:\/\//.test(flags.url) || !URL.canParse(flags.url)) {
    throw new UsageError("--url must be an http or https URL");
  }
  return work(new FairmatchClient(flags)).catch((error) => {
    throw error instanceof ApiError ? explained(error) : error;
  });
}

export function isBatchId(id: string): boolean {
  return id.startsWith("batch_");
}

export function isBatch(subject: Job | Batch): subject is Batch {
  return isBatchId(subject.id);
}

function explained({ code, status, message, idempotencyKey, bucket }: ApiError): Error {
  if (code === "unauthorized") return new UsageError("the server needs a valid key: set FAIRMATCH_API_KEY");
  if (status === 413 || ["not_found", "invalid_parameter", "idempotency_key_reused", "unsendable"].includes(code)) {
    return new UsageError(message);
  }
  const isForeign = !bucket && ["unreachable", "invalid_response", "http_error"].includes(code);
  const lines = [isForeign ? `${message} Is \`fairmatch serve\` running, and is --url right?` : message];
  const isRefused = status >= 400 && status < 500;
  if (idempotencyKey && !isRefused) {
    lines.push(`To send it again with no risk of a second job, add --idempotency-key ${idempotencyKey}`);
  }
  return new Error(lines.join("\n"));
}
