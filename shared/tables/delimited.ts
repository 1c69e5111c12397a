/** CSV and TSV, in whichever encoding and with whichever delimiter they were saved. */
import { CsvError, type Options, parse } from "csv-parse/sync";
import { LIMITS } from "../limits.js";
import { asBuffer, decodeUnicode } from "../unicode.js";
import { optionName } from "./options.js";
import { type Row, refusal, type Sheet, TABLE_LIMITS, type TableFile, tidy } from "./sheet.js";

/** The first wins a tie: commas also turn up in numbers and names, and bars in lists of places. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_LINES = 200;
const DIALECT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
};

export function readDelimited(file: TableFile, encoding?: string): Sheet {
  const text = decode(file, encoding);
  if (text.includes("\0")) {
    throw refusal(rowAt(file.name, text, text.indexOf("\0")), "is not text: save the file as CSV, TSV or XLSX");
  }
  const declared = /^"?sep=(.)"?[,;\t]*(?:\r\n|\n|\r)/i.exec(text);
  const body = text.slice(declared?.[0].length);
  const sample = sampleLines(body);
  const delimiter = declared?.[1] ?? detectDelimiter(sample);
  refuseOversize(file.name, body, delimiter);

  // The parser is several times slower on rows whose width differs from the first's, as all do below a title.
  // So it is first given an empty row of the usual width.
  const ruler = `${delimiter.repeat(Math.max(0, splitBy(delimiter, sample).usualWidth - 1))}\r\n`;
  const firstRow = declared ? 1 : 0;
  const rows: Row[] = [];
  for (const [index, record] of parseRecords(file.name, ruler + body, delimiter, firstRow).entries()) {
    const cells = record.map(tidy);
    if (cells.some((cell) => cell !== "")) rows.push({ number: firstRow + index, cells });
  }
  return { source: file.name, delimiter, rows };
}

function decode({ name, bytes }: TableFile, encoding: string | undefined): string {
  const unicode = decodeUnicode(bytes);
  if (unicode !== undefined) return unicode;
  if (!encoding) refuseUnlessWestern(name, asBuffer(bytes));
  try {
    // Without `stream`, some releases of Node read windows-1252 as Latin-1, and lose € and the curly quotes.
    return new TextDecoder(encoding ?? "windows-1252", { fatal: true }).decode(bytes, { stream: true });
  } catch {
    throw refusal(name, `cannot be read as ${JSON.stringify(encoding)}: check ${optionName("encoding")}`);
  }
}

/** Any bytes can be read as Windows-1252, so look for the signs of something else. */
function refuseUnlessWestern(name: string, bytes: Buffer): void {
  const fix = `save the file as UTF-8, or set ${optionName("encoding")}`;
  const latin1 = bytes.toString("latin1");
  if (/^\xEF\xBB\xBF|\xC3[\x80-\xBF]/.test(latin1)) {
    const damaged = bytes.toString("utf8");
    throw refusal(rowAt(name, damaged, damaged.indexOf("\uFFFD")), `is not UTF-8, though other text is: ${fix}`);
  }
  const foreign = latin1.search(/[\x81\x8D\x8F\x90\x9D\xA8]|[\x80-\x9F\xA1-\xFF]{4}/);
  if (foreign >= 0) throw refusal(rowAt(name, latin1, foreign), `is neither Unicode nor Windows-1252: ${fix}`);
}

function rowAt(name: string, text: string, position: number): string {
  return `${name}, row ${text.slice(0, position).split("\n").length}`;
}

/** The first lines that are not blank, without their quoted text. */
function sampleLines(text: string): string[] {
  const unquoted = text.slice(0, 2 ** 20).replace(/(?<=^|[\t;,| ])"[^"]*(?:""[^"]*)*"/gm, "q");
  return unquoted.split(/[\r\n]+/, SAMPLE_LINES).filter((line) => line.trim() !== "");
}

/** How many lines a delimiter splits, and how many of those into the usual number of cells. */
function splitBy(delimiter: string, lines: string[]): { split: number; alike: number; usualWidth: number } {
  const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
  const uses = widths.map((width) => widths.filter((other) => other === width).length);
  const alike = Math.max(0, ...uses);
  return { split: widths.length, alike, usualWidth: widths[uses.indexOf(alike)] ?? 1 };
}

/** The delimiter that splits the most lines, and then the most evenly. It must split half of them. */
function detectDelimiter(lines: string[]): string {
  let best = { delimiter: ",", split: lines.length / 2, alike: 0 };
  for (const delimiter of DELIMITERS) {
    const { split, alike } = splitBy(delimiter, lines);
    if (split > best.split || (split === best.split && alike > best.alike)) best = { delimiter, split, alike };
  }
  return best.delimiter;
}

function refuseOversize(source: string, text: string, delimiter: string): void {
  const exceeds = (mark: string, limit: number): boolean => {
    let count = 0;
    for (let at = text.indexOf(mark); at >= 0 && count <= limit; at = text.indexOf(mark, at + 1)) count++;
    return count > limit;
  };
  if (exceeds("\n", LIMITS.people + 1) || exceeds("\r", LIMITS.people + 1)) {
    throw refusal(source, `at most ${LIMITS.people} rows are allowed`, "limit_exceeded");
  }
  if (exceeds(delimiter, TABLE_LIMITS.textCells)) {
    throw refusal(source, `at most ${TABLE_LIMITS.textCells} cells are allowed`, "limit_exceeded");
  }
}

function parseRecords(source: string, text: string, delimiter: string, firstRow: number): string[][] {
  try {
    return parse(text, { ...DIALECT, delimiter });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quotation mark is never closed" : error.message;
    throw refusal(`${source}, row ${firstRow + Number(error.records)}, column ${Number(error.index) + 1}`, cause);
  }
}
