/** What a form needs in order to offer a choice of columns, and to show how the tables would be read. */

import { InputError } from "../errors.js";
import type { Source } from "../source.js";
import { openBook } from "./formats/open.js";
import { LAYOUT_COLUMNS } from "./layouts/layout.js";
import { ATTRIBUTES_AND_TIES, type Option, RULE_COLUMNS, type TableOptions } from "./options.js";
import { previewRows, SHOWN } from "./preview-rows.js";
import type { Preview, TablePreview } from "./preview-schema.js";
import { readPlan, readPrevious } from "./read.js";
import { understood } from "./read-back.js";
import type { Reading } from "./reading.js";
import { type Plan, recognise } from "./recognise.js";
import { Report } from "./report.js";
import { assignRoles } from "./roles.js";
import { type Book, ROLES, type Role, refusal, type TableFile, type TableFiles, textAt } from "./sheet.js";
import { findTables, openBooks } from "./sheets.js";
import type { Setting, Table } from "./table/table.js";

const COLUMNS: Record<Role, Option[]> = {
  people: ["idColumn", "groupColumn", "countColumn", ...RULE_COLUMNS.people, ...ATTRIBUTES_AND_TIES, ...LAYOUT_COLUMNS],
  places: ["placeIdColumn", "capacityColumn", "minSizeColumn", ...RULE_COLUMNS.places],
  preferences: ["idColumn", ...LAYOUT_COLUMNS],
};

/** Has the last word on what was read: it may revise it, and throws an `InputError` if it finds fault. */
export type Review = (reading: Reading, describe: () => Source) => Reading;

/** `unsorted` are files that are to be given the free roles by what they hold. */
export async function previewTables(
  files: TableFiles,
  options: TableOptions,
  unsorted: TableFile[] = [],
  review: Review = (reading) => reading,
  rows?: number,
): Promise<Preview> {
  const report = new Report();
  const setting = { options, report };
  const free = ROLES.filter((role) => !files[role]);
  if (unsorted.length > free.length)
    throw refusal(unsorted[free.length].name, "is one table too many: there are three at most");
  const books = await openBooks(files, setting);
  const added: Book[] = [];
  for (const file of unsorted) added.push(await openBook(file, options.encoding, report));
  if (added.length > 0) {
    for (const [index, role] of assignRoles(added, free, Object.values(books), options).entries())
      books[role] = added[index];
  }

  const plan = recognise(findTables(books, setting));
  const tables = ROLES.flatMap((role) => {
    const book = plan.books[role];
    return book
      ? [[role, { ...(books[role] && { file: book.file }), ...tablePreview(book, plan[role], COLUMNS[role], rows) }]]
      : [];
  });
  const reading = await tryReading(plan, files.previous, setting, review);
  return { ...Object.fromEntries(tables), notices: report.notices, ...reading, rules: report.understood };
}

function tablePreview({ sheets }: Book, table: Table | undefined, options: Option[], rows?: number): TablePreview {
  const labels = (columns: number[]): string[] =>
    columns.slice(0, SHOWN.columns).map((column) => table?.label(column) ?? "");
  return {
    sheets: sheets.flatMap(({ name }) => name ?? []),
    sheet: table?.sheet.name,
    ...previewRows(table?.headers ?? [], table?.rows ?? [], textAt, rows),
    found: table ? Object.fromEntries(options.map((option) => [option, labels(table.usedAs(option))])) : {},
    spare: table ? labels([...table.unused(), ...table.usedAs("ignoreColumn")].sort((a, b) => a - b)) : [],
  };
}

async function tryReading(
  plan: Plan,
  previous: TableFile | undefined,
  { options, report }: Setting,
  review: Review,
): Promise<Pick<Preview, "issues"> & Partial<Preview>> {
  try {
    const read = readPlan(plan, await readPrevious(plan, previous, options));
    return understood(review({ instance: read.instance, notices: report.notices }, read.describe));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { issues: error.issues };
  }
}
