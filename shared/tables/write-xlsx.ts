import writeXlsxFile, { type SheetData } from "write-excel-file/node";
import { type Cell, refusal } from "./sheet.js";
import { sheetNamer } from "./write-sheet-names.js";

const EXCEL = { rows: 1_048_576, columns: 16_384, characters: 32_767 };
const ROWS_MEASURED = 1000;

/** A sheet per table, and further ones for rows past Excel's last. Text is stored as text, so none of it can run. */
export function writeWorkbook(tables: Record<string, Cell[][]>): Promise<Uint8Array> {
  const nameFor = sheetNamer();
  const sheets = Object.entries(tables).flatMap(([title, rows]) => {
    const [header] = rows;
    if (header.length > EXCEL.columns) throw tooLarge(`${EXCEL.columns} columns`);
    const heading = header.map((cell) => ({ value: stored(cell), fontWeight: "bold" as const }));
    const columns = header.map((_, column) => ({ width: widthOf(rows, column) }));
    const perSheet = EXCEL.rows - 1;
    return Array.from({ length: Math.max(1, Math.ceil((rows.length - 1) / perSheet)) }, (_, part) => {
      const body = rows.slice(1 + part * perSheet, 1 + (part + 1) * perSheet);
      const data: SheetData = [heading, ...body.map((row) => row.map(stored))];
      return { sheet: nameFor(title), data, columns, stickyRowsCount: 1 };
    });
  });
  return writeXlsxFile(sheets).toBuffer();
}

export function fitsWorkbook(rows: Cell[][]): boolean {
  const fits = (cell: Cell): boolean => typeof cell === "number" || cell.length <= EXCEL.characters;
  return rows[0].length <= EXCEL.columns && rows.every((row) => row.every(fits));
}

/** XLSX spells a character that XML cannot hold as `_xHHHH_`, so text of that very form is escaped too. */
function stored(cell: Cell): Cell {
  if (typeof cell === "number") return cell;
  if (cell.length > EXCEL.characters) throw tooLarge(`${EXCEL.characters} characters in a cell`);
  // The library looks strings up in a plain object, where it would find `constructor` and `__proto__`.
  // A NUL hides them from that, and is dropped when the XML is written.
  if (cell in {}) return `${cell}\0`;
  return cell.replace(
    /(?![\t\n])[\p{Cc}\uFFFD-\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)/gu,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

function widthOf(rows: Cell[][], column: number): number {
  const longest = Math.max(...rows.slice(0, ROWS_MEASURED).map((row) => String(row[column]).length));
  return Math.min(Math.max(longest + 2, 10), 100);
}

function tooLarge(limit: string): Error {
  return refusal("format", `XLSX holds at most ${limit}; take this result as CSV or JSON`, "limit_exceeded");
}
