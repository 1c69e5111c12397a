/** How the rows of a table of preferences are matched to the people. */
import { Directory } from "../../names/directory.js";
import { headerKey } from "../../names/keys.js";
import { quote } from "../../names/quote.js";
import { optionName } from "../options.js";
import { plainText, type Row, type SheetCell, textAt } from "../sheet.js";
import type { Table } from "../table/table.js";
import { holdsEmails, holdsPersonalNumbers, holdsTimes, nameColumns } from "./columns.js";
import type { Entries } from "./repeats.js";

/** Columns of the two tables that hold the same thing. */
export interface Link {
  people: number[];
  preferences: number[];
}

function keyOf(row: Row, columns: number[], spell: (cell: SheetCell) => string): string {
  if (columns.length === 1) return spell(row.cells[columns[0]] ?? "");
  return columns.flatMap((column) => spell(row.cells[column] ?? "") || []).join(" ");
}

/** Finds the row that has the key of a row of another table, as the cells are shown or else without their formats. */
function finderOf(rows: Row[], columns: number[]): (row: Row, own: number[]) => number | undefined {
  const shown = new Directory(rows.map((row) => keyOf(row, columns, String)));
  let plain: Directory | undefined;
  return (row, own) => {
    const found = shown.find(keyOf(row, own, String));
    if (found !== undefined) return found;
    plain ??= new Directory(rows.map((other) => keyOf(other, columns, plainText)));
    return plain.find(keyOf(row, own, plainText));
  };
}

/** A matrix has the ids first. A form's export has them anywhere, or has only the people's addresses or names. */
export function findLink(people: Table, ids: number[], preferences: Table): Link {
  const columns = preferences.unused();
  const isForm = columns.some((column) => holdsTimes(preferences, column));
  const isResponseNumber = (column: number): boolean =>
    isForm && /^(|id|#|(response|respondent|submission)id)$/.test(headerKey(preferences.headers[column]));
  preferences.use(
    "rule",
    ...columns.filter(
      (column) => isResponseNumber(column) && column === columns[0] && preferences.variety(column) === 1,
    ),
  );
  const candidates = preferences.unused();
  const texts = candidates.filter((column) => !preferences.holds(column, (cell) => /^[\d.,-]*$/.test(String(cell))));
  const plain = { people: ids, preferences: candidates.slice(0, 1) };
  const numbered = candidates.filter((column) => holdsPersonalNumbers(preferences, column));
  const link =
    texts.length + numbered.length === 0 ||
    (!isForm && [...texts, ...numbered].every((column) => column === candidates[0]) && ids.length === 1)
      ? plain
      : (bestLink(people, ids, preferences, [...new Set([...numbered, candidates[0], ...texts])]) ?? plain);
  preferences.use("idColumn", ...link.preferences);
  if (link.people === ids) return link;
  people.use("rule", ...link.people);
  const message = `rows were matched to people by ${quote(people.label(link.people[0]))}; if that is wrong, set ${optionName("idColumn")}`;
  preferences.report.notice("assumed_column", preferences.sheet.source, message);
  return link;
}

function bestLink(people: Table, ids: number[], preferences: Table, columns: number[]): Link | undefined {
  const spare = people.unused();
  const keys = [
    ids,
    ...spare.filter((at) => holdsEmails(people, at) || holdsPersonalNumbers(people, at)).map((at) => [at]),
    nameColumns(people, spare),
  ];
  const sample = preferences.sampleRows();
  const owns = [...columns.map((column) => [column]), nameColumns(preferences, preferences.unused())];
  for (const key of keys.filter(({ length }) => length > 0)) {
    const find = finderOf(people.rows, key);
    const namesakes = key.flatMap((column) =>
      preferences.columnsNamed(people.label(column)).filter((at) => preferences.unused().includes(at)),
    );
    const own = [namesakes, ...owns].find(
      (of) => of.length > 0 && sample.filter((row) => find(row, of) !== undefined).length >= sample.length / 2,
    );
    if (own) return { people: key, preferences: own };
  }
  return undefined;
}

/** The rows of the preferences, each with the id of its person. A row that is nobody's is a fault. */
export function linkRows(table: Table, link: Link, roll: Entries): Entries {
  const find = finderOf(roll.rows, link.people);
  const [column] = link.preferences;
  const ids = table.rows.map((row) => {
    const person = find(row, link.preferences);
    if (person === undefined) table.fault(row, column, "is not an id in the table of people", textAt(row, column));
    return person === undefined ? "" : roll.ids[person];
  });
  return { rows: table.rows, ids };
}
