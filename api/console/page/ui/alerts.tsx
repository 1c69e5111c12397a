import type { JSX } from "preact";
import type { Issue } from "../../../../shared/errors.js";
import type { Notice } from "../../../../shared/notices.js";
import { partsOf, WORDS } from "../rules/words.js";
import { ApiError } from "../server/request.js";
import { focusField } from "./fields.js";

const ISSUES_SHOWN = 10;

/** Options go by the labels of their fields, and lead to them. */
function inFormWords(message: string, hasFields: boolean): (JSX.Element | string)[] {
  return partsOf(message).map((part, index) => {
    if (typeof part === "string") return part;
    const { label } = WORDS[part.option];
    if (!hasFields) return `“${label}”`;
    return (
      <button key={index} type="button" class="link" onClick={() => focusField(label)}>
        “{label}”
      </button>
    );
  });
}

export function Notices({
  notices,
  hasFields = false,
}: {
  notices: Notice[];
  hasFields?: boolean;
}): JSX.Element | null {
  if (notices.length === 0) return null;
  return (
    <section class="notices" aria-label="Notices">
      <b>Worth a look</b>
      <ul>
        {notices.map(({ message }, index) => (
          <li key={index}>{inFormWords(message, hasFields)}</li>
        ))}
      </ul>
    </section>
  );
}

export function ErrorBox({ error }: { error: unknown }): JSX.Element {
  if (error instanceof ApiError && error.issues.length > 0) return <Issues issues={error.issues} />;
  return <div class="error">{error instanceof Error ? error.message : String(error)}</div>;
}

export function Issues({ issues }: { issues: Issue[] }): JSX.Element {
  return (
    <div class="error">
      <b>Please mend this first</b>
      <ul>
        {issues.slice(0, ISSUES_SHOWN).map(({ path, message, value }, index) => (
          <li key={index}>
            {path && <b>{inFormWords(path, true)}: </b>}
            {inFormWords(message, true)}
            {value !== undefined && ` (found ${JSON.stringify(value)})`}
          </li>
        ))}
        {issues.length > ISSUES_SHOWN && <li>and {issues.length - ISSUES_SHOWN} more</li>}
      </ul>
    </div>
  );
}
