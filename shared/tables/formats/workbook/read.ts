/**
 * XLSX (ECMA-376) and ODS (OpenDocument), read with an unzipper and an XML parser. `read-excel-file` is not used for
 * this: it has no bounds on size, overflows the stack on long sheets, takes `#N/A` for a blank and drops the zeros of `007`.
 */
import { InputError } from "../../../errors.js";
import { type Book, refusal, TABLE_LIMITS, type TableFile } from "../../sheet.js";
import { Archive } from "./archive.js";
import type { Reserve } from "./grid.js";

export async function readWorkbook(file: TableFile): Promise<Book> {
  let room: number = TABLE_LIMITS.workbookCells;
  const reserve: Reserve = (cells) => {
    room -= cells;
    if (room < 0) throw refusal(file.name, `at most ${TABLE_LIMITS.workbookCells} cells are allowed`, "limit_exceeded");
  };
  try {
    const archive = new Archive(file);
    const { readTabs } = await (archive.has("content.xml") ? import("./ods.js") : import("./xlsx.js"));
    const tabs = readTabs(archive, reserve);
    const visible = tabs.flatMap(({ name, grid }) => (grid ? [{ name, ...grid.finish() }] : []));
    const sourceOf = (name: string): string =>
      visible.length > 1 ? `${file.name}, sheet ${JSON.stringify(name)}` : file.name;
    return {
      file: file.name,
      sheets: visible.map((sheet) => ({ source: sourceOf(sheet.name), ...sheet })),
      hiddenSheets: tabs.flatMap(({ name, grid }) => (grid ? [] : [name])),
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = (error as Error).message.split("\n")[0];
    throw refusal(file.name, `is damaged, has a password, or is not an XLSX or ODS workbook (${cause})`);
  }
}
