import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError } from "../server/request.js";
import { Button } from "./action.js";
import { ErrorBox } from "./alerts.js";

/** After a fault of the server, which may be mended meanwhile. */
const RETRY_MILLISECONDS = 5000;

type Load<Value> = (signal: AbortSignal, showMeanwhile: (value: Value) => void) => Promise<Value>;

/** A value from the server, loaded again when an input changes. Until it is there, or if it fails: what to show instead. */
export function useLoaded<Value>(
  load: Load<Value>,
  inputs: unknown[],
  meanwhile = "Loading…",
): [Value | undefined, JSX.Element | undefined] {
  const [{ value, error }, setState] = useState<{ value?: Value; error?: unknown }>({});
  const [tries, setTries] = useState(0);
  useEffect(() => {
    const left = new AbortController();
    const show = (state: { value?: Value; error?: unknown }): unknown => left.signal.aborted || setState(state);
    load(left.signal, (early) => show({ value: early })).then(
      (loaded) => show({ value: loaded }),
      (thrown) => show({ error: thrown }),
    );
    return () => left.abort();
  }, [...inputs, tries]);
  useEffect(() => {
    if (!(error instanceof ApiError && error.status >= 500)) return;
    const timer = setTimeout(() => setTries(tries + 1), RETRY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [error]);
  if (value !== undefined) return [value, undefined];
  const tryAgain = (): void => {
    setState({});
    setTries(tries + 1);
  };
  const instead = error ? (
    <div role="alert" class="actions">
      <ErrorBox error={error} />
      <Button onClick={tryAgain}>Try again</Button>
    </div>
  ) : (
    <p class="note loading">{meanwhile}</p>
  );
  return [undefined, instead];
}
