/** What a form needs in order to offer a choice of columns. */
import * as z from "zod";
import { peopleColumns, placeColumns } from "./columns.js";
import { Faults } from "./faults.js";
import { findTable, ROLES, type Role, readSources, type TableFiles } from "./open.js";
import type { TableOptions } from "./options.js";
import type { Table } from "./table.js";

const SHOWN = { rows: 4, columns: 200, characters: 60 };

const tablePreviewSchema = z.object({
  sheets: z.array(z.string()).describe("The workbook's sheets. Empty for a text file."),
  sheet: z.string().optional().describe("The sheet shown. Where none could be picked, there are no headers or rows."),
  headers: z.array(z.string()),
  rows: z.array(z.array(z.string())).describe("The first few."),
  rowCount: z.int(),
  found: z.record(z.string(), z.array(z.string())).describe("The columns that would be used, by option."),
});

export const previewSchema = z.partialRecord(z.enum(ROLES), tablePreviewSchema);
export type TablePreview = z.infer<typeof tablePreviewSchema>;
export type Preview = z.infer<typeof previewSchema>;

export async function previewTables(files: TableFiles, options: TableOptions): Promise<Preview> {
  const sources = await readSources(files, options);
  const preview: Preview = {};
  for (const role of ROLES) {
    const source = sources[role];
    if (!source) continue;
    const table = findTable(source, role, options, new Faults());
    const headers = table?.headers.slice(0, SHOWN.columns) ?? [];
    preview[role] = {
      sheets: source.sheets.flatMap(({ name }) => name ?? []),
      sheet: table?.sheet.name,
      headers,
      rows: (table?.rows.slice(0, SHOWN.rows) ?? []).map(({ cells }) =>
        headers.map((_, column) => String(cells[column] ?? "").slice(0, SHOWN.characters)),
      ),
      rowCount: table?.rows.length ?? 0,
      found: table ? columnsFound(table, role, options) : {},
    };
  }
  return preview;
}

function columnsFound(table: Table, role: Role, options: TableOptions): Partial<Record<keyof TableOptions, string[]>> {
  const named = (column: number | undefined): string[] => (column === undefined ? [] : [table.headers[column]]);
  if (role === "preferences") return {};
  if (role === "places") {
    const { id, capacity } = placeColumns(table, options);
    return { placeIdColumn: named(id), capacityColumn: named(capacity) };
  }
  const { id, group, eligible, choices, count } = peopleColumns(table, options);
  return {
    idColumn: named(id),
    groupColumn: named(group),
    eligibleColumn: named(eligible),
    choiceColumns: choices.flatMap(({ column }) => named(column)),
    countColumn: named(count),
  };
}
