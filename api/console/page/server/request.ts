/** One request to the API. Paths are relative, so that the console works below a proxy's prefix. */
import { signal } from "@preact/signals";
import type { Issue } from "../../../../shared/errors.js";

const KEY = "fairmatch-api-key";

/** The server refused, or gave no answer (status 0). */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string | undefined;
  readonly issues: Issue[];

  constructor(status: number, message: string, code?: string, issues: Issue[] = []) {
    super(message);
    this.status = status;
    this.code = code;
    this.issues = issues;
  }
}

/** Kept for this tab only. */
export const apiKey = {
  get: (): string => sessionStorage.getItem(KEY) ?? "",
  set: (key: string): void => sessionStorage.setItem(KEY, key),
};

export const needsKey = signal(false);

export type Init = Omit<RequestInit, "headers"> & { headers?: Record<string, string> };

export async function request(path: string, given: Init = {}): Promise<Response> {
  const headers = { ...given.headers, ...(apiKey.get() && { authorization: `Bearer ${apiKey.get()}` }) };
  const init = { ...given, headers };
  const response = await fetch(path, init).catch(async () => {
    if (!init.method && (await isRedirected(path, init))) {
      throw fromBucket("this browser cannot reach, or whose CORS rules do not let this page GET from it");
    }
    return brokenOff();
  });
  if (response.ok) return response;
  const { detail, code, issues } = await response.json().catch(() => ({}));
  if (!detail && response.url.includes("X-Amz-Signature=")) throw fromBucket(`answered ${response.status}`);
  if (response.status === 401) needsKey.value = true;
  const advice = response.status === 413 ? " Files that are too large for it can be sent with `fairmatch submit`." : "";
  throw new ApiError(response.status, detail ?? `The server answered ${response.status}.${advice}`, code, issues);
}

export function brokenOff(): never {
  throw new ApiError(0, "The connection to the server was broken off.");
}

export async function requestJson<Value>(path: string, init?: Init): Promise<Value> {
  return JSON.parse(await (await request(path, init)).text().catch(brokenOff));
}

/** A browser does not say at which step a request failed. */
function isRedirected(path: string, init: RequestInit): Promise<boolean> {
  return fetch(path, { ...init, redirect: "manual" }).then(
    ({ type }) => type === "opaqueredirect",
    () => false,
  );
}

function fromBucket(which: string): Error {
  const cause = `This job is so large that it comes from the service's bucket, which ${which}.`;
  return new Error(`${cause} The command \`fairmatch result\` also fetches its result.`);
}
