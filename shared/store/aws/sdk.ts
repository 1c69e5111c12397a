/** What the clients of S3 and Lambda share. The SDK itself is loaded only where a setting asks for it. */

/** Calls one of the SDK's constructors without its advice to upgrade Node, which concerns later versions than ours. */
export function quietly<Client>(make: () => Client): Client {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  return make();
}

/** AWS's other tools read the second variable too, and this SDK does not. */
export function regionInEnvironment(): string | undefined {
  return process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || undefined;
}

/** A word for why a call failed, such as `AccessDenied` or `ECONNREFUSED`. Messages may name hosts and accounts. */
export function reasonOf(error: unknown): string {
  const { code, name, $metadata } = error as NodeJS.ErrnoException & { $metadata?: { httpStatusCode?: number } };
  if (typeof code === "string" && code.startsWith("E")) return code;
  if (name === "AbortError" || name === "TimeoutError") return "no answer";
  const status = $metadata?.httpStatusCode;
  return status && /^(Error|Unknown.*|\d+)$/.test(name) ? `HTTP ${status}` : `${name}`.replace(/\W/g, "").slice(0, 60);
}

/** Gives `call` a signal that is aborted after so long, or with any of `others`. No timer outlives the call. */
export async function within<Value>(
  milliseconds: number,
  others: (AbortSignal | undefined)[],
  call: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, milliseconds);
  // The SDK heeds the signal only while a request is under way, and not while it looks for credentials.
  const ended = new Promise<never>((_, reject) =>
    ending.signal.addEventListener("abort", () => reject(ending.signal.reason)),
  );
  for (const signal of others) signal?.addEventListener("abort", end);
  if (others.some((signal) => signal?.aborted)) end();
  try {
    return await Promise.race([ended, call(ending.signal)]);
  } finally {
    clearTimeout(timer);
    for (const signal of others) signal?.removeEventListener("abort", end);
  }
}
