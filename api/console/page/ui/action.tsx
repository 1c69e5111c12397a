import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { ErrorBox } from "./alerts.js";

/** The signal is aborted when the control leaves the page. */
export type Work = (signal: AbortSignal) => Promise<unknown>;

interface Attempts {
  attempt: (work: Work) => void;
  isBusy: boolean;
  /** Where the last attempt's error appears, and is read out. */
  alert: JSX.Element;
}

/** Runs work, one piece at a time. An error goes when what it was `about` changes. */
export function useAttempt(about?: unknown): Attempts {
  const left = useMemo(() => new AbortController(), []);
  const isRunning = useRef(false);
  const area = useRef<HTMLDivElement>(null);
  const [{ isBusy, error }, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  useEffect(() => () => left.abort(), []);
  useLayoutEffect(() => setState((state) => (state.error ? { isBusy: false } : state)), [about]);
  useEffect(() => {
    if (error) area.current?.scrollIntoView({ block: "nearest" });
  }, [error]);
  const attempt = async (work: Work): Promise<void> => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    const failure = await work(left.signal).then(
      () => undefined,
      (thrown) => thrown,
    );
    isRunning.current = false;
    setState({ isBusy: false, error: failure });
  };
  const alert = (
    <div role="alert" ref={area}>
      {error !== undefined && <ErrorBox error={error} />}
    </div>
  );
  return { attempt, isBusy, alert };
}

interface ButtonProps {
  children: ComponentChildren;
  class?: string;
  /** In place of its text, for those who cannot see what stands beside it. */
  label?: string;
}

const DRAG_PIXELS = 10;

/**
 * One that is off keeps the keyboard's focus. A press counts even if the page shifts under it, as when a field that
 * loses the focus adds a line; so the button holds the pointer, until that is itself moved away.
 */
export function Button(props: ButtonProps & { onClick: () => void; isOff?: boolean }): JSX.Element {
  const { children, label, isOff, onClick } = props;
  const pressedAt = useRef([0, 0]);
  return (
    <button
      type="button"
      class={props.class}
      aria-label={label}
      aria-disabled={isOff || undefined}
      onPointerDown={({ currentTarget, pointerId, clientX, clientY }) => {
        pressedAt.current = [clientX, clientY];
        currentTarget.setPointerCapture(pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        const [x, y] = pressedAt.current;
        if (Math.hypot(clientX - x, clientY - y) > DRAG_PIXELS) currentTarget.releasePointerCapture(pointerId);
      }}
      onClick={() => isOff || onClick()}
    >
      {children}
    </button>
  );
}

/** A button whose work takes time, and may fail. */
export function Action({ work, ...props }: ButtonProps & { work: Work }): JSX.Element {
  const { attempt, isBusy, alert } = useAttempt();
  return (
    <>
      <Button {...props} isOff={isBusy} onClick={() => attempt(work)} />
      {alert}
    </>
  );
}
