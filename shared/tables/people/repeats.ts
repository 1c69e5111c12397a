/** People who have more than one row, as when they sent a form twice. */
import { NameIndex } from "../../instance/name-index.js";
import { groupBy, headerKey, nameKey } from "../../names/keys.js";
import { listOf, quote, someOf } from "../../names/quote.js";
import { optionName } from "../options.js";
import { type Row, textAt } from "../sheet.js";
import type { Table } from "../table/table.js";
import { GIVEN_NAME, mentions, wordsOf } from "../words/vocabulary.js";
import { holdsEmails, holdsPersonalNumbers, holdsTimes, nameColumns } from "./columns.js";

export const WHICH_COUNTS = `set ${optionName("repeats")} to first or last to say which row counts`;

/** Among more people than this, equal names are mostly chance. */
const NAMES_COMPARED = 10_000;

/** Rows of a table, and whose each is. */
export interface Entries {
  rows: Row[];
  ids: string[];
  /** For the id of each row that `repeats` left out, that of the row which counted in its place. */
  replaced?: Map<string, string>;
}

/** The sets of positions that have the same key. An empty key equals no other. */
function setsOfEqual(count: number, keyAt: (index: number) => string): number[][] {
  const keys = new NameIndex(count);
  const firsts = new Int32Array(count);
  const sets = new Map<number, number[]>();
  for (let index = 0; index < count; index++) {
    const key = keyAt(index);
    if (key === "") continue;
    const known = keys.add(key);
    if (known < 0) firsts[keys.names.length - 1] = index;
    else if (!sets.get(known)?.push(index)) sets.set(known, [firsts[known], index]);
  }
  return [...sets.values()];
}

/** Leaves each id one row. Without `repeats` a repeated id is a fault, and ids that differ only in case get a notice. */
export function oneRowPerId(table: Table, column: number, entries: Entries): Entries {
  const { rows, ids } = entries;
  const sets = setsOfEqual(ids.length, (index) => ids[index].toLowerCase());
  if (table.options.repeats) {
    noteNamesakes(table, entries, sets);
    return keepOne(table, entries, sets);
  }
  const alike: number[][] = [];
  let advice = `if such rows are one person's, ${WHICH_COUNTS}; if not, give ${optionName("idColumn")} more columns; if each is one choice, set ${optionName("placeColumn")} and ${optionName("rankColumn")}`;
  for (const set of sets) {
    const exact = [...groupBy(set, (index) => ids[index]).values()];
    if (exact.length > 1) alike.push(exact.map(([first]) => first));
    for (const [first, ...later] of exact) {
      for (const index of later) {
        table.fault(rows[index], column, `repeats the id of row ${rows[first].number}`, ids[index]);
        if (advice) table.report.fault(table.sheet.source, advice);
        advice = "";
      }
    }
  }
  noteAlike(table, entries, alike, "differ only in letter case", WHICH_COUNTS, (index) => ids[index]);
  return entries;
}

/** The unused columns that tell people apart: addresses, student numbers and user names. */
function firmColumns(table: Table): number[] {
  return table
    .unused()
    .filter(
      (column) =>
        holdsEmails(table, column) ||
        holdsPersonalNumbers(table, column) ||
        /^(user|login)(name|id)?$/.test(headerKey(table.headers[column])),
    );
}

/** Two people may share a name, and `repeats` would then leave one of them without a seat. */
function noteNamesakes(table: Table, entries: Entries, sets: number[][]): void {
  for (const column of sets.length > 0 ? firmColumns(table) : []) {
    const valuesOf = (set: number[]): string[] => set.map((index) => textAt(entries.rows[index], column).toLowerCase());
    const unlike = sets.filter((set) => new Set(valuesOf(set).filter(Boolean)).size > 1);
    if (unlike.length === 0) continue;
    const which = someOf(unlike, (set) => `${rowNumbers(entries, set)} (${quote(entries.ids[set[0]])})`, "; ");
    const label = quote(table.label(column));
    const message = `${which} count as one person, but differ in ${label}; if they are not, set ${optionName("idColumn")} to ${label}`;
    table.report.notice("repeated_person", table.sheet.source, message);
  }
}

/** In a table with a row per choice, ids that differ only in case are as many people. */
export function noteCaseOfIds(table: Table, entries: Entries): Entries {
  const { ids } = entries;
  const sets = setsOfEqual(ids.length, (index) => ids[index].toLowerCase());
  noteAlike(table, entries, sets, "differ only in letter case", "spell the id one way", (index) => ids[index]);
  return entries;
}

/**
 * A form numbers its responses, so someone who answered twice has two ids. An address, a student number or a name may
 * give that away. `repeats` settles it only on firm evidence: brothers and sisters may share an address, and others a name.
 */
export function oneRowPerPerson(table: Table, idColumns: number[], entries: Entries): Entries {
  const spare = table.unused();
  const isForm = spare.some((column) => holdsTimes(table, column));
  const said = idColumns.flatMap((column) => wordsOf(table.headers[column]));
  const isNumbered =
    said.some((word) => /^(respon(se|dent)|submission)$/.test(word)) || (isForm && said.join() === "id");
  const names = nameColumns(table, spare);
  const isWholeName = names.some((column) => !mentions(table.headers[column], GIVEN_NAME));
  const witnesses = [
    ...firmColumns(table).map((column) => [column]),
    ...(isWholeName && entries.rows.length <= NAMES_COMPARED ? [names] : []),
  ];
  let kept = entries;
  const told = new Set<string>();
  for (const columns of witnesses.filter((witness) => witness.some((column) => table.variety(column) > 0.3))) {
    const valueAt = (index: number, of = columns): string =>
      of.length === 1
        ? textAt(kept.rows[index], of[0])
        : of
            .map((column) => textAt(kept.rows[index], column))
            .join(" ")
            .trim();
    const find = (): number[][] => setsOfEqual(kept.rows.length, (index) => valueAt(index).toLowerCase());
    if (table.options.repeats && (isNumbered || names.length > 0) && columns !== names) {
      const named = find().flatMap((set) => [...groupBy(set, (index) => nameKey(valueAt(index, names))).values()]);
      kept = keepOne(
        table,
        kept,
        named.filter(({ length }) => length > 1),
      );
    }
    const untold = find().filter(
      (set) => told.size < told.add(set.map((index) => kept.rows[index].number).join()).size,
    );
    const labels = listOf(columns.map((column) => table.label(column)));
    const fix = `set ${optionName("idColumn")} to ${labels}, and ${WHICH_COUNTS}`;
    noteAlike(table, kept, untold, `have the same ${labels}`, fix, valueAt);
  }
  return kept;
}

function rowNumbers({ rows }: Entries, set: number[]): string {
  return someOf(set, (index) => `row ${rows[index].number}`, " and ");
}

function noteAlike(
  table: Table,
  entries: Entries,
  sets: number[][],
  how: string,
  fix: string,
  valueAt: (index: number) => string,
): void {
  if (sets.length === 0) return;
  const which = someOf(sets, (set) => `${rowNumbers(entries, set)} (${quote(valueAt(set[0]))})`, "; ");
  const message = `${which} ${how}, and each gets a seat; if they are one person, ${fix}`;
  table.report.notice("repeated_person", table.sheet.source, message);
}

/** Of each set, the row that `repeats` names. */
export function keepOne(table: Table, entries: Entries, sets: number[][]): Entries {
  if (sets.length === 0) return entries;
  const { rows, ids } = entries;
  const { repeats } = table.options;
  const losers = (set: number[]): number[] => (repeats === "first" ? set.slice(1) : set.slice(0, -1));
  const which = someOf(sets, (set) => `${rowNumbers(entries, losers(set))} (${quote(ids[set[0]])})`, "; ");
  table.report.notice(
    "skipped_rows",
    table.sheet.source,
    `of a person's rows the ${repeats} counts, which leaves out ${which}`,
  );
  const dropped = new Set(sets.flatMap(losers));
  const replaced = new Map<string, string>();
  for (const set of sets) {
    const kept = ids[set[repeats === "first" ? 0 : set.length - 1]];
    for (const index of set) if (ids[index] !== kept) replaced.set(ids[index], kept);
  }
  for (const [id, kept] of entries.replaced ?? []) replaced.set(id, replaced.get(kept) ?? kept);
  const isKept = (_: unknown, index: number): boolean => !dropped.has(index);
  return { rows: rows.filter(isKept), ids: ids.filter(isKept), replaced };
}
