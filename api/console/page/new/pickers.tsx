/** Fields for table options. Each shows what was chosen, or else what the server found. */
import type { JSX } from "preact";
import { headerKey } from "../../../../shared/names/keys.js";
import type { Option } from "../../../../shared/tables/options.js";
import type { TablePreview } from "../../../../shared/tables/preview-schema.js";
import { WORDS } from "../rules/words.js";
import { type Entry, Select, type Words } from "../ui/fields.js";
import { type Choices, NONE } from "./choices.js";

export const UNSET: Entry = ["", "None"];
/** A column that the server finds by itself has to be ruled out in so many words. */
export const NO_COLUMN: Entry = [NONE, "None"];

export interface TableProps {
  choices: Choices;
  shown: TablePreview;
}

export function columnsOf({ headers }: TablePreview): Entry[] {
  return headers.map((header, index) => [header || `column ${index + 1}`, header || `Column ${index + 1}`]);
}

/** As the server matches a name, which may have come from a flag. */
export function columnNamed(shown: TablePreview, name: string): string {
  if (name === "" || name === NONE || shown.headers.includes(name)) return name;
  return shown.headers.find((header) => headerKey(header) === headerKey(name)) ?? name;
}

export function OptionPicker({
  choices,
  option,
  entries,
}: {
  choices: Choices;
  option: Option;
  entries: Entry[];
}): JSX.Element {
  const value = choices.one(option) ?? entries[0][0];
  return (
    <Select {...WORDS[option]} entries={entries} value={value} onChange={(chosen) => choices.choose(option, chosen)} />
  );
}

/** Offers the table's columns, after the entries given. */
export function ColumnPicker({
  choices,
  shown,
  option,
  first = [UNSET],
}: TableProps & { option: Option; first?: Entry[] }): JSX.Element {
  return (
    <Select
      {...WORDS[option]}
      entries={[...first, ...columnsOf(shown)]}
      value={columnNamed(shown, choices.one(option) ?? shown.found[option]?.[0] ?? first[0][0])}
      onChange={(name) => choices.choose(option, name)}
    />
  );
}

/** The words of an option's later fields. */
export function nthWords(option: Option, index: number): Words {
  return index === 0 ? WORDS[option] : { label: `${WORDS[option].label} (${index + 1})` };
}

/** For an option of several columns: a field for each, and one more to add the next. */
export function ColumnList(props: TableProps & { option: Option; wordsOf?: (index: number) => Words }): JSX.Element {
  const { choices, shown, option, wordsOf = (index) => nthWords(option, index) } = props;
  const listed = (choices.all(option) ?? shown.found[option] ?? []).filter((name) => name !== NONE);
  return (
    <>
      {[...listed, ""].map((name, index) => (
        <Select
          key={index}
          {...wordsOf(index)}
          entries={[UNSET, ...columnsOf(shown)]}
          value={columnNamed(shown, name)}
          onChange={(other) => choices.choose(option, listed.toSpliced(index, 1, ...(other ? [other] : [])))}
        />
      ))}
    </>
  );
}
