/** The fields that say which sheet and column of a table holds what. */
import type { JSX } from "preact";
import type { Option } from "../../../../shared/tables/options.js";
import type { TablePreview } from "../../../../shared/tables/preview-schema.js";
import { ROLES, type Role } from "../../../../shared/tables/sheet.js";
import { choiceName } from "../../../../shared/wording/choices.js";
import { plural } from "../../../../shared/wording/numbers.js";
import { WORDS } from "../rules/words.js";
import { type Entry, Select, TextField, Tick, UNCHOSEN } from "../ui/fields.js";
import { Fold } from "../ui/layout.js";
import { LAYOUTS, NONE } from "./choices.js";
import type { Draft } from "./draft.js";
import { isInPlay, issuesOf } from "./faults.js";
import { ColumnList, ColumnPicker, NO_COLUMN, OptionPicker } from "./pickers.js";

const MATRIX_KINDS: Entry[] = [
  UNCHOSEN,
  ["ratings", "Ratings (high is best)"],
  ["costs", "Ranks or costs (low is best)"],
];
const REPEATS: Entry[] = [
  ["", "Stop and tell me"],
  ["last", "The last row counts"],
  ["first", "The first row counts"],
];

interface Props {
  draft: Draft;
  role: Role;
  shown: TablePreview;
}

export function Columns(props: Props): JSX.Element {
  const { draft, role, shown } = props;
  const table = { choices: draft.choices, shown };
  const saysWhere = role === (draft.preview.value?.preferences ? "preferences" : "people");
  // Where no column was recognised, "none" must be the user's own choice.
  const asksCapacity = !shown.found.capacityColumn?.length && shown.headers.length > 1;
  const hasColumns = shown.headers.length > 0;
  const isWanted = !(draft.isExample || draft.origin.value) || issuesOf(draft).length > 0 || !!draft.error.value;
  return (
    <Fold title="Which column is what" isWanted={isWanted}>
      <div class="fields">
        {shown.file && <Sheets {...props} />}
        {hasColumns && role === "people" && (
          <>
            <ColumnList {...table} option="idColumn" wordsOf={(index) => (index ? MORE_OF_THE_ID : WORDS.idColumn)} />
            <ColumnPicker {...table} option="countColumn" first={[[NONE, "None: one per row"]]} />
            <OptionPicker choices={draft.choices} option="repeats" entries={REPEATS} />
          </>
        )}
        {hasColumns && role === "places" && (
          <>
            <ColumnPicker {...table} option="placeIdColumn" first={[UNCHOSEN]} />
            <ColumnPicker
              {...table}
              option="capacityColumn"
              first={asksCapacity ? [UNCHOSEN, NO_COLUMN] : [NO_COLUMN]}
            />
            <ColumnPicker {...table} option="minSizeColumn" first={[NO_COLUMN]} />
          </>
        )}
        {hasColumns && saysWhere && <Layout {...props} />}
      </div>
      {hasColumns && <Ignored {...props} saysWhere={saysWhere} />}
    </Fold>
  );
}

const MORE_OF_THE_ID = { label: "More of the id", help: "Such as a family name beside a given name." };

function Sheets({ draft, role, shown }: Props): JSX.Element | null {
  const { choices, tables, preview } = draft;
  if (shown.sheets.length < 2 && !choices.one(`${role}Sheet`)) return null;
  const held = ROLES.filter((other) => other === role || (role === "people" && !tables.value[other]));
  const choose = (other: Role, name: string): void => {
    choices.forget(other);
    choices.choose(`${other}Sheet`, name);
  };
  return (
    <>
      {held.map((other) => (
        <Select
          key={other}
          {...WORDS[`${other}Sheet`]}
          entries={[
            ...(other === role ? [UNCHOSEN] : [["", "Not found"] as const, NO_COLUMN]),
            ...shown.sheets.map((name): Entry => [name, name]),
          ]}
          value={choices.one(`${other}Sheet`) ?? preview.value?.[other]?.sheet ?? ""}
          onChange={(name) => choose(other, name)}
        />
      ))}
    </>
  );
}

/** The fields of the layout that was found, or where none was, of all that a table may have. Teams seldom have choices. */
function Layout({ draft, role, shown }: Props): JSX.Element {
  const { choices } = draft;
  const table = { choices, shown };
  const has = (option: Option): boolean =>
    (choices.all(option) ?? shown.found[option] ?? []).some((name) => name !== NONE);
  const isShown = (option: Option): boolean => has(option) || isInPlay(draft, option);
  const isOpen = !LAYOUTS.some(has) && (draft.purpose.value === "places" || role === "preferences");
  const without = (option: Option, text: string): Entry[] => [[has(option) || choices.all(option) ? NONE : "", text]];
  const found = shown.found.placeColumns?.length;
  return (
    <>
      {(isOpen || isShown("choiceColumns")) && (
        <ColumnList {...table} option="choiceColumns" wordsOf={(index) => ({ label: `${choiceName(index)} column` })} />
      )}
      {(isOpen || isShown("rankingColumn") || has("eligibleColumn")) && (
        <ColumnPicker {...table} option="rankingColumn" first={without("rankingColumn", "None")} />
      )}
      {role === "people" && (isOpen || isShown("eligibleColumn") || has("rankingColumn")) && (
        <ColumnPicker
          {...table}
          option="eligibleColumn"
          first={[
            ["", "Not set"],
            [NONE, "None: any place"],
          ]}
        />
      )}
      {(isOpen || isShown("placeColumns")) && (
        <TextField
          {...WORDS.placeColumns}
          placeholder={found ? `${plural(found, "column")} found` : ""}
          value={choices.one("placeColumns") ?? ""}
          onChange={(text) => choices.choose("placeColumns", text.trim() && text)}
        />
      )}
      {(isOpen || isShown("placeColumn")) && (
        <ColumnPicker {...table} option="placeColumn" first={without("placeColumn", "None: one row per person")} />
      )}
      {has("placeColumn") && <ColumnPicker {...table} option="rankColumn" first={[UNCHOSEN, NO_COLUMN]} />}
      {isShown("matrix") && <OptionPicker choices={choices} option="matrix" entries={MATRIX_KINDS} />}
    </>
  );
}

/** With a table of preferences, the people's own choices can be ignored too. */
function Ignored({ draft: { choices }, role, shown, saysWhere }: Props & { saysWhere: boolean }): JSX.Element | null {
  const overruled = role === "people" && !saysWhere ? LAYOUTS.filter((option) => option !== "placeColumn") : [];
  const names = [...overruled.flatMap((option) => shown.found[option] ?? []), ...shown.spare];
  const ignored = choices.all("ignoreColumn") ?? [];
  const ignore = (name: string, isOn: boolean): void =>
    choices.choose("ignoreColumn", [...ignored.filter((other) => other !== name), ...(isOn ? [name] : [])]);
  if (names.length === 0) return null;
  return (
    <fieldset class="ticks">
      <legend>
        {WORDS.ignoreColumn.label} <small>No rule uses these. Tick those that rightly play no part.</small>
      </legend>
      {names.map((name) => (
        <Tick key={name} label={name} value={ignored.includes(name)} onChange={(isOn) => ignore(name, isOn)} />
      ))}
    </fieldset>
  );
}
