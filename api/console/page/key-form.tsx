import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { checkKey } from "./server/jobs.js";
import { ApiError, apiKey, needsKey } from "./server/request.js";
import { useAttempt } from "./ui/action.js";
import { Field } from "./ui/fields.js";
import { Title } from "./ui/layout.js";

/** Asks for the API key until the server takes it. */
export function KeyForm({ onAccepted }: { onAccepted?: () => void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const { attempt, isBusy, alert } = useAttempt();
  useEffect(() => input.current?.focus(), []);
  const check = async (signal: AbortSignal): Promise<void> => {
    const key = input.current?.value.trim() ?? "";
    if (!/^[!-~]*$/.test(key)) throw new Error("An API key has no spaces or accents.");
    apiKey.set(key);
    await checkKey(signal).catch((error) => {
      throw error instanceof ApiError && error.status === 401 ? new Error("The server does not know this key.") : error;
    });
    needsKey.value = false;
    onAccepted?.();
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    attempt(check);
  };
  return (
    <form class="card narrow" onSubmit={onSubmit}>
      <Title>API key</Title>
      <Field label="Key" help="Whoever runs this server gives out its keys. Yours is kept in this tab only.">
        {(tie) => <input {...tie} ref={input} type="password" autocomplete="off" defaultValue={apiKey.get()} />}
      </Field>
      {alert}
      <div class="actions">
        <button type="submit" class="primary" aria-disabled={isBusy}>
          Use this key
        </button>
      </div>
    </form>
  );
}
