/** What the server has understood, and the button that starts the run. */
import type { JSX } from "preact";
import { Button, useAttempt } from "../ui/action.js";
import { ErrorBox, Issues, Notices } from "../ui/alerts.js";
import { checkFields, TextField } from "../ui/fields.js";
import { Sentences } from "../ui/layout.js";
import { type Draft, startAfresh } from "./draft.js";
import { issuesOf } from "./faults.js";
import { ByHand } from "./origin-view.js";

export function Check({ draft }: { draft: Draft }): JSX.Element {
  const { example, inWords, rules = [], notices = [] } = draft.preview.value ?? {};
  const issues = issuesOf(draft);
  const error = draft.error.value;
  const isReading = draft.changesWaiting.value > 0;
  const { attempt, isBusy, alert } = useAttempt(draft.preview.value);
  const allocate = async (signal: AbortSignal): Promise<void> => {
    checkFields();
    await draft.submit(signal);
    startAfresh();
  };
  const samples = [
    ...(example
      ? [`The best place for "${example.person}" is "${example.best}", and the worst is "${example.worst}".`]
      : []),
    ...rules,
  ];
  return (
    <>
      <div class="stack" aria-busy={isReading}>
        {error !== undefined && <ErrorBox error={error} />}
        {issues.length > 0 && <Issues issues={issues} />}
        <div class="pair">
          {inWords && (
            <div>
              <h3>The rules</h3>
              <Sentences label="The rules, as read" sentences={inWords} />
            </div>
          )}
          {samples.length > 0 && (
            <div>
              <h3>Is your table understood?</h3>
              <Sentences label="Samples, as read" sentences={samples} />
            </div>
          )}
        </div>
        <Notices notices={notices} hasFields />
        {draft.origin.value && <ByHand draft={draft} origin={draft.origin.value} />}
      </div>
      <div class="actions finish">
        <TextField
          label="Name of this run"
          placeholder={(draft.json.value ?? draft.tables.value.people)?.name}
          isEager
          value={draft.name.value}
          onChange={(name) => {
            draft.name.value = name;
          }}
        />
        <Button class="primary large" isOff={isBusy} onClick={() => attempt(allocate)}>
          Allocate
        </Button>
        <span class="note">{isReading ? "Reading…" : isBusy && "Sending…"}</span>
      </div>
      {alert}
    </>
  );
}
