import { decodeUnicode } from "../../unicode.js";
import type { Report } from "../report.js";
import { type Book, refusal, type TableFile } from "../sheet.js";

/** A file's sheets that have anything on them. The format is told by the content, not by the name. */
export async function openBook(file: TableFile, encoding: string | undefined, report: Report): Promise<Book> {
  const signature = Buffer.from(file.bytes.subarray(0, 4)).toString("hex");
  if (signature === "d0cf11e0") {
    throw refusal(file.name, "is an old .xls workbook, or has a password: save it as XLSX without one, or as CSV");
  }
  const book =
    signature === "504b0304"
      ? await (await import("./workbook/read.js")).readWorkbook(file)
      : await readText(file, encoding, report);
  const sheets = book.sheets.filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) throw refusal(file.name, "is empty");
  return { ...book, sheets };
}

async function readText(file: TableFile, encoding: string | undefined, report: Report): Promise<Book> {
  const text = decodeUnicode(file.bytes) ?? (await import("./code-page.js")).decodeCodePage(file, encoding, report);
  const { readDelimited } = await import("./delimited.js");
  return { file: file.name, sheets: [await readDelimited(file.name, text)], hiddenSheets: [] };
}
