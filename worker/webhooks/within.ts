import { errors } from "undici";

/**
 * Takes a step of connecting, or gives it up after so long. Unlike that of `AbortSignal.timeout`, its signal never fires
 * once the step is done, which would close the socket.
 */
export function within<Value>(milliseconds: number, step: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const limit = new AbortController();
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      reject(new errors.ConnectTimeoutError());
      limit.abort();
    };
    const timer = setTimeout(giveUp, Math.max(0, milliseconds));
    step(limit.signal)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
