import type { Issue } from "../../../shared/errors.js";
import type { Job } from "../../../shared/service/job.js";

const KEY = "fairmatch-api-key";

/** The server refused, or could not be reached (status 0). */
export class ApiError extends Error {
  readonly status: number;
  readonly issues: Issue[];

  constructor(status: number, message: string, issues: Issue[] = []) {
    super(message);
    this.status = status;
    this.issues = issues;
  }
}

/** Kept for this tab only. */
export const apiKey = {
  get: (): string => sessionStorage.getItem(KEY) ?? "",
  set: (key: string): void => sessionStorage.setItem(KEY, key),
};

/** Paths are relative, so that the console works below a proxy's prefix. */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = apiKey.get() ? { authorization: `Bearer ${apiKey.get()}` } : undefined;
  const response = await fetch(path, { ...init, headers }).catch(async () => {
    if (path.includes("/result") && (await isRedirected(path, { ...init, headers }))) {
      throw fromBucket("this browser cannot reach, or whose CORS rules do not let this page GET from it");
    }
    const orFiles = init.body ? ", or a file has changed since it was added" : "";
    throw new ApiError(0, `The server cannot be reached${orFiles}.`);
  });
  if (response.ok) return response;
  const { detail, issues } = await response.json().catch(() => ({}));
  if (!detail && response.url.includes("X-Amz-Signature=")) throw fromBucket(`answered ${response.status}`);
  const advice = response.status === 413 ? " Files that are too large for it can be sent with `fairmatch submit`." : "";
  throw new ApiError(response.status, detail ?? `The server answered ${response.status}.${advice}`, issues);
}

/** A browser does not say at which step a request failed. */
function isRedirected(path: string, init: RequestInit): Promise<boolean> {
  return fetch(path, { ...init, redirect: "manual" }).then(
    ({ type }) => type === "opaqueredirect",
    () => false,
  );
}

function fromBucket(which: string): ApiError {
  const cause = `This result is so large that it comes from the service's bucket, which ${which}.`;
  return new ApiError(0, `${cause} The command \`fairmatch result\` also fetches it.`);
}

export async function getJson<Value>(path: string, signal?: AbortSignal): Promise<Value> {
  return (await request(path, { signal })).json();
}

export type Fields = Record<string, string | File | (string | File)[] | undefined>;

export async function postForm<Value>(path: string, fields: Fields): Promise<Value> {
  const body = new FormData();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) if (value) body.append(name, value);
  }
  return (await request(path, { method: "POST", body })).json();
}

export function jobPath(id: string): string {
  return `v1/jobs/${encodeURIComponent(id)}`;
}

/** Queues a job and goes to its page. */
export async function submitJob(fields: Fields): Promise<void> {
  const { id } = await postForm<Job>("v1/jobs", fields);
  location.hash = `#/jobs/${id}`;
}

/** The job at each change, until the stream ends. An `EventSource` could not send the key. */
export async function* jobEvents(id: string, signal: AbortSignal): AsyncGenerator<Job> {
  const { body } = await request(`${jobPath(id)}/events`, { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece = await reader?.read(); piece?.value !== undefined; piece = await reader?.read()) {
    const events = (rest + piece.value).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) {
      const data = event.split("\n").find((line) => line.startsWith("data:"));
      if (data && !event.startsWith("event: deleted")) yield JSON.parse(data.slice("data:".length));
    }
  }
}

export async function download(path: string, name: string): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(path)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
