/** Requests to presigned URLs. None bears a header of the API's, and no error quotes more of a URL than its origin. */
import { readBytes } from "./answers.js";
import { ApiError, invalidResponse } from "./errors.js";
import type { Answer } from "./exchange.js";

/** S3 also asks for a repeat after a 500. */
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const LONGEST_REFUSAL_BYTES = 64 * 1024;

export class BucketRefusal extends ApiError {
  /** The same request may succeed later. */
  readonly isPassing: boolean;

  constructor(bucket: string, status: number, cause?: string) {
    super({
      status,
      code: "http_error",
      detail: `The bucket at ${bucket} answered ${status}${cause ? ` ${cause}` : ""}.`,
    });
    this.isPassing = PASSING_STATUSES.includes(status) || cause === "RequestTimeout";
  }
}

/** Takes only the code of S3's error, since the rest may quote the signature. */
export async function readBucketRefusal(answer: Answer, bucket: string): Promise<BucketRefusal> {
  const text = await readBytes(answer, LONGEST_REFUSAL_BYTES).then(String, () => "");
  return new BucketRefusal(bucket, answer.status, /<Code>(\w{1,40})<\/Code>/.exec(text)?.[1]);
}

/** An address that an answer of `status` gives. */
export function linkOf(address: string, status: number, base?: string): URL {
  const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw invalidResponse(status, "its link is not a plain http or https URL");
}
