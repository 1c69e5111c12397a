/** XLSX. The archive is unpacked and measured here first, since the parser would take on any size. */
import { Unzip, UnzipInflate, type Zippable, zipSync } from "fflate";
import readXlsxFile, { type CellValue } from "read-excel-file/node";
import { InputError } from "../errors.js";
import { asBuffer } from "../unicode.js";
import { type Cell, refusal, type Sheet, TABLE_LIMITS, type TableFile, tidy } from "./sheet.js";
import { extentOf, paddedStyles, withCellsAsShown } from "./workbook-xml.js";

/** Deflate expands about a thousandfold at most, so the limit is overshot by no more than 16 MB. */
const STEP_BYTES = 16_384;

export async function readWorkbook(file: TableFile): Promise<Sheet[]> {
  try {
    const sheets = await readXlsxFile(repack(file.name, unpack(file)));
    return sheets.map(({ sheet, data }) => ({
      source: sheets.length > 1 ? `${file.name}, sheet ${JSON.stringify(sheet)}` : file.name,
      name: sheet,
      rows: data
        .map((values, index) => ({ number: index + 1, cells: values.map(toCell) }))
        .filter(({ cells }) => cells.some((cell) => cell !== "")),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(file.name, `is damaged, or is not an XLSX workbook (${(error as Error).message.slice(0, 200)})`);
  }
}

/** The archive's XML parts. The bytes that come out are counted, whatever sizes the archive declares. */
function unpack({ name, bytes }: TableFile): Map<string, Uint8Array[]> {
  const { unpackedMegabytes, workbookParts } = TABLE_LIMITS;
  const tooLarge = (limit: string): InputError =>
    refusal(name, `a workbook may have at most ${limit}; save large tables as CSV`, "limit_exceeded");
  const parts = new Map<string, Uint8Array[]>();
  let room = unpackedMegabytes * 2 ** 20;
  let entries = 0;
  const archive = new Unzip((entry) => {
    if (++entries > workbookParts) throw tooLarge(`${workbookParts} parts`);
    if (!/^xl\/.*\.xml(\.rels)?$/.test(entry.name)) return;
    if ((entry.originalSize ?? 0) > room) throw tooLarge(`${unpackedMegabytes} MB when unpacked`);
    const chunks: Uint8Array[] = [];
    parts.set(entry.name, chunks);
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      room -= chunk.length;
      if (room < 0) throw tooLarge(`${unpackedMegabytes} MB when unpacked`);
      chunks.push(chunk);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    archive.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  return parts;
}

function repack(source: string, parts: Map<string, Uint8Array[]>): Buffer {
  const xmlOf = (path: string): string => Buffer.concat(parts.get(path) ?? []).toString("utf8");
  const padded = paddedStyles(xmlOf("xl/styles.xml"));
  const archive: Zippable = {};
  let cells = 0;
  for (const path of parts.keys()) {
    const xml = xmlOf(path);
    cells += extentOf(xml);
    if (cells > TABLE_LIMITS.workbookCells) {
      const limit = `at most ${TABLE_LIMITS.workbookCells} cells (rows × columns) are allowed`;
      throw refusal(source, `${limit}; look for stray values far from the table`, "limit_exceeded");
    }
    archive[path] = Buffer.from(withCellsAsShown(xml, padded));
  }
  return asBuffer(zipSync(archive, { level: 0 }));
}

function toCell(value: CellValue | null): Cell {
  // Excel shows 15 digits, and so hides the noise in a sum such as 0.1 + 0.2.
  if (typeof value === "number") return Number.isInteger(value) ? value : Number(value.toPrecision(15));
  if (value instanceof Date) return value.toISOString().replace("T00:00:00.000Z", "");
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return tidy(String(value ?? ""));
}
