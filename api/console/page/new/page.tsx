import type { JSX } from "preact";
import { checkKey } from "../server/jobs.js";
import { Card, Note, Title } from "../ui/layout.js";
import { useLoaded } from "../ui/loaded.js";
import { Check } from "./check.js";
import { currentDraft } from "./draft.js";
import { Files } from "./files.js";
import { OriginCard } from "./origin-view.js";
import { Purposes } from "./purposes.js";
import { Rules } from "./rules.js";

export function NewPage(): JSX.Element {
  // If a key is needed, it is asked for before the user has done any work.
  const [, instead] = useLoaded((signal) => checkKey(signal).then(() => true), []);
  const draft = currentDraft.value;
  if (instead) return instead;
  const origin = draft.origin.value;
  return (
    <div key={draft} class="stack">
      <div>
        <Title>{origin ? "Run again" : "New allocation"}</Title>
        <Note>
          Give everyone a place, with choices met and the mix fair. Every answer is checked against your rules.
        </Note>
      </div>
      {origin ? <OriginCard draft={draft} origin={origin} /> : <Purposes draft={draft} />}
      <Card step={1} title="Files">
        <Files draft={draft} />
      </Card>
      {!draft.isEmpty && (
        <>
          <Card step={2} title="Rules">
            <Rules draft={draft} />
          </Card>
          <Card step={3} title="Check">
            <Check draft={draft} />
          </Card>
        </>
      )}
    </div>
  );
}
