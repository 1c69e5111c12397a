/** From files to the table of each role, choosing among a workbook's sheets. */
import { peopleHeaders, placeHeaders } from "./columns.js";
import { type Faults, listOf, quote } from "./faults.js";
import { nameKey } from "./names.js";
import { NONE, optionName, type TableOptions } from "./options.js";
import { refusal, type Sheet, type TableFile } from "./sheet.js";
import { Table } from "./table.js";

export const ROLES = ["people", "places", "preferences"] as const;
export type Role = (typeof ROLES)[number];
export type TableFiles = Partial<Record<Role, TableFile>>;

/** The sheets that have anything on them. The format is told by the content, not by the name. */
export async function readSheets(file: TableFile, encoding?: string): Promise<Sheet[]> {
  const signature = Buffer.from(file.bytes.subarray(0, 4)).toString("hex");
  if (signature === "d0cf11e0") {
    throw refusal(file.name, "is an old .xls workbook, or has a password: save it as XLSX without one, or as CSV");
  }
  const sheets =
    signature === "504b0304"
      ? (await import("./xlsx/read.js")).readWorkbook(file)
      : [(await import("./delimited.js")).readDelimited(file, encoding)];
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) throw refusal(file.name, "is empty");
  return filled;
}

/** The sheets of the file that a role's table is in. */
export interface Source {
  file: string;
  sheets: Sheet[];
}

/** A role without a file of its own is looked for among the sheets of the people's workbook. */
export async function readSources(files: TableFiles, options: TableOptions): Promise<Partial<Record<Role, Source>>> {
  const sources: Partial<Record<Role, Source>> = {};
  for (const role of ROLES) {
    const file = files[role];
    const sheet = options[`${role}Sheet`];
    const workbook = sources.people?.sheets ?? [];
    if (file) sources[role] = { file: file.name, sheets: await readSheets(file, options.encoding) };
    else if (sheet ? sheet !== NONE : workbook.length > 1 && named(workbook, role)) sources[role] = sources.people;
  }
  return sources;
}

/** The sheet that the options name, or that is named after the role, or that alone has the role's headers. */
export function findTable(
  { file, sheets }: Source,
  role: Role,
  options: TableOptions,
  faults: Faults,
  placeIds: string[] = [],
): Table | undefined {
  const expected = { people: peopleHeaders(options), places: placeHeaders(options), preferences: placeIds }[role];
  const given = options[`${role}Sheet`];
  const sheet = named(sheets, given ?? role);
  if (sheet) return new Table(sheet, expected, faults);
  if (given) throw refusal(file, `has no sheet named ${quote(given)}`);
  const tables = sheets.map((candidate) => new Table(candidate, expected, faults));
  const fitting = tables.length === 1 ? tables : tables.filter(({ recognised }) => recognised > 1);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** As `findTable`, for reading: there must be such a sheet, and its rows must be sound. */
export function openTable(...search: Parameters<typeof findTable>): Table {
  const [{ file, sheets }, role] = search;
  const table = findTable(...search);
  if (!table) {
    const names = listOf(sheets.map(({ name = "" }) => name));
    throw refusal(file, `has the sheets ${names}: name the one of ${role} with ${optionName(`${role}Sheet`)}`);
  }
  table.checkRows();
  return table;
}

function named(sheets: Sheet[], name: string): Sheet | undefined {
  return sheets.find((sheet) => sheet.name !== undefined && nameKey(sheet.name) === nameKey(name));
}
