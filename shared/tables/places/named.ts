import { nameKey } from "../../names/keys.js";
import { describeLookAlikes } from "../../names/look-alikes.js";
import type { Row, SheetCell } from "../sheet.js";
import { Spellings } from "../table/spellings.js";
import type { Table } from "../table/table.js";
import { isBlankWord, isSpreadsheetError } from "../words/vocabulary.js";
import type { Places } from "./places.js";

/** Without a table of places: the places are those that people name, in order of first appearance. */
export class NamedPlaces implements Places {
  readonly isListed = false;
  private readonly known = new Set<string>();
  private hasCodes = false;
  private readonly spellings = new Spellings();

  get ids(): string[] {
    return this.spellings.firsts();
  }

  has(cell: SheetCell): boolean {
    return this.known.has(nameKey(String(cell)));
  }

  learn(cells: SheetCell[]): void {
    for (const name of new Set(cells.map(String))) this.known.add(nameKey(name));
    this.hasCodes ||= cells.some((cell) => /^[A-Z]{2}$/.test(String(cell)));
  }

  find(cell: SheetCell): string | undefined {
    return this.spellings.find(String(cell));
  }

  idOf(table: Table, row: Row, column: number, cell: SheetCell): string | undefined {
    const text = typeof cell === "string" ? cell : String(cell);
    const known = this.spellings.countIfMet(text);
    if (known !== undefined) return known;
    // Beside "EU" and "SA", "NA" is a place.
    const isCode = text === "NA" && this.hasCodes;
    if (row !== table.header && isBlankWord(text) && !isCode) return table.takeAsBlank(row, column, text);
    if (!isSpreadsheetError(text)) return this.spellings.count(text);
    table.fault(row, column, "holds a formula that has no value", text);
    return text;
  }

  renames(table: Table): Map<string, string> {
    const { commonest, uses } = this.spellings.settle(table, "place");
    const alike = describeLookAlikes(uses);
    const message = `these places look alike, but are taken as different places: ${alike}; if they are one, spell it one way`;
    if (alike !== undefined) table.report.notice("look_alike", table.sheet.source, message);
    return commonest;
  }
}
