/** The draft's files, each with its first rows. */
import type { JSX } from "preact";
import type { TablePreview } from "../../../../shared/tables/preview-schema.js";
import { ROLES, type Role } from "../../../../shared/tables/sheet.js";
import { count, plural } from "../../../../shared/wording/numbers.js";
import { ApiError } from "../server/request.js";
import { Button } from "../ui/action.js";
import { ErrorBox } from "../ui/alerts.js";
import { Select } from "../ui/fields.js";
import { DropZone, FilePicker } from "../ui/files.js";
import { Scroller, Table } from "../ui/layout.js";
import { Columns } from "./columns.js";
import type { Draft } from "./draft.js";
import { Reading } from "./reading.js";
import { TITLES } from "./roles.js";

const WANTED = {
  places: "A table of people with their choices, and one of places with their seats.",
  teams: "A table with a row per person, and a column for whatever is to be mixed.",
};

export function Files({ draft }: { draft: Draft }): JSX.Element {
  const json = draft.json.value;
  const error = draft.error.value;
  return (
    <>
      <DropZone onFiles={(files) => draft.add(files)}>
        {draft.isEmpty
          ? `${WANTED[draft.purpose.value]} CSV, Excel or ODS, as your form or system exports it; or one JSON instance.`
          : draft.isExample
            ? "Your own files take the place of the example."
            : "A new version of a file replaces the old, and your settings stay."}
      </DropZone>
      <div role="alert" class="actions">
        {error !== undefined && <ErrorBox error={error} />}
        {error instanceof ApiError && error.status !== 422 && <Button onClick={() => draft.change()}>Try again</Button>}
      </div>
      <div role="status" class="note">
        {draft.replaced.value.join(" ")}
      </div>
      {json && (
        <div class="file">
          <div class="file-row">
            <b>{json.name}</b>
            <Button class="quiet" label={`Remove ${json.name}`} onClick={() => draft.remove()}>
              Remove
            </Button>
          </div>
          {ROLES.map((role) => (
            <Sample key={role} draft={draft} role={role} shown={draft.preview.value?.[role]} />
          ))}
        </div>
      )}
      {!json && ROLES.map((role) => <TableBox key={role} draft={draft} role={role} />)}
      {!json && !draft.isEmpty && <Reading draft={draft} />}
    </>
  );
}

function TableBox({ draft, role }: { draft: Draft; role: Role }): JSX.Element | null {
  const { [role]: file, people } = draft.tables.value;
  const shown = draft.preview.value?.[role];
  if (!file && (!shown || shown.file)) return null;
  return (
    <fieldset class="file">
      <legend class="unseen">{TITLES[role]}</legend>
      {file ? (
        <div class="file-row">
          <Select
            label={`What ${file.name} holds`}
            isBare
            entries={Object.entries(TITLES)}
            value={role}
            onChange={(other) => draft.swap(role, other as Role)}
          />
          <b>{file.name}</b>
          <FilePicker
            class="button quiet"
            label={`Replace ${file.name}`}
            onFiles={([added]) => draft.replace(role, added)}
          >
            Replace
          </FilePicker>
          <Button class="quiet" label={`Remove ${file.name}`} onClick={() => draft.remove(role)}>
            Remove
          </Button>
        </div>
      ) : (
        <div class="file-row">
          {TITLES[role]}
          <b>
            {people?.name}, sheet {shown?.sheet}
          </b>
        </div>
      )}
      <Sample draft={draft} role={role} shown={shown} />
      {shown && <Columns draft={draft} role={role} shown={shown} />}
    </fieldset>
  );
}

function Sample({ draft, role, shown }: { draft: Draft; role: Role; shown?: TablePreview }): JSX.Element | null {
  if (!shown?.headers.length) return null;
  const { headers, rows, rowCount } = shown;
  const showMore = (): void => {
    draft.previews.hasManyRows.value = true;
    draft.change();
  };
  const isWhole = rows.length === rowCount;
  return (
    <>
      <Scroller label={`The rows of ${role}`}>
        <Table class="sample" headers={headers.map((header, index) => header || `Column ${index + 1}`)} rows={rows} />
      </Scroller>
      <p class="note">
        {isWhole ? `${plural(rowCount, "row")}.` : `The first ${count(rows.length)} of ${plural(rowCount, "row")}.`}
        {!isWhole && !draft.previews.hasManyRows.value && (
          <Button class="link" label={`Show more rows of ${role}`} onClick={showMore}>
            Show more rows
          </Button>
        )}
      </p>
    </>
  );
}
