/**
 * XLSX (ECMA-376), read with an unzipper and an XML parser. `read-excel-file` is not used for this: it has no bounds
 * on size, overflows the stack on long sheets, takes `#N/A` for a blank and drops the zeros of `007`.
 */
import { posix } from "node:path";
import { InputError } from "../../errors.js";
import { refusal, type Sheet, TABLE_LIMITS, type TableFile } from "../sheet.js";
import { unpack } from "./archive.js";
import { readRows, readStrings } from "./cells.js";
import { readFormats } from "./formats.js";
import { elements } from "./xml.js";

/** The sheets that are not hidden. */
export function readWorkbook(file: TableFile): Sheet[] {
  try {
    return sheetsOf(file.name, unpack(file));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(file.name, `is damaged, or is not an XLSX workbook (${(error as Error).message.split("\n")[0]})`);
  }
}

function sheetsOf(source: string, parts: Map<string, Uint8Array[]>): Sheet[] {
  // Each part is given out once, so that many sheets cannot point at one large part.
  const take = (path: string): string => {
    const chunks = parts.get(path);
    if (!chunks) throw new Error("a part is missing");
    parts.delete(path);
    return new TextDecoder().decode(Buffer.concat(chunks));
  };
  const workbook = take("xl/workbook.xml");
  const links = elements(take("xl/_rels/workbook.xml.rels"), "Relationship");
  const pathOf = (target = ""): string => posix.resolve("/xl", target).slice(1);
  const optional = (type: string): string => {
    const path = pathOf(links.find(({ Type }) => Type?.endsWith(`/${type}`))?.Target ?? `${type}.xml`);
    return parts.has(path) ? take(path) : "<none/>";
  };

  let room: number = TABLE_LIMITS.workbookCells;
  const reserve = (cells: number): void => {
    room -= cells;
    if (room < 0) throw refusal(source, `at most ${TABLE_LIMITS.workbookCells} cells are allowed`, "limit_exceeded");
  };
  const countsFrom1904 = ["1", "true"].includes(elements(workbook, "workbookPr")[0]?.date1904 ?? "");
  const context = {
    strings: readStrings(optional("sharedStrings"), reserve),
    formats: readFormats(optional("styles"), countsFrom1904),
    reserve,
  };
  const sheets = elements(workbook, "sheet").filter(({ state = "visible" }) => state === "visible");
  return sheets.map(({ name = "", id }) => ({
    source: sheets.length > 1 ? `${source}, sheet ${JSON.stringify(name)}` : source,
    name,
    rows: readRows(take(pathOf(links.find(({ Id }) => Id === id)?.Target)), context),
  }));
}
