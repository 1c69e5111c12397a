/** CSV and TSV, with whichever delimiter they were saved. */
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { CsvError, type Options, parse } from "csv-parse";
import { LIMITS } from "../../limits.js";
import { type Row, refusal, refuseUnlessText, type Sheet, TABLE_LIMITS, tidy } from "../sheet.js";

/** The first wins a tie: commas also turn up in numbers and names, and bars in lists of places. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_LINES = 200;
const PIECE_BYTES = 2 ** 16;
/** A column with more different values than this is taken to hold ids, which are not worth sharing. */
const VALUES_SHARED = 5000;
const DIALECT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
};

export async function readDelimited(source: string, text: string): Promise<Sheet> {
  refuseUnlessText(source, text);
  const declared = /^"?sep=(.)"?[,;\t]*(?:\r\n|\n|\r)/i.exec(text);
  const body = text.slice(declared?.[0].length);
  const sample = sampleLines(body);
  const delimiter = declared?.[1] ?? detectDelimiter(sample);
  refuseOversize(source, body, delimiter);

  // The parser is several times slower on rows whose width differs from the first's, as all do below a title.
  // So it is first given an empty row of the usual width.
  const ruler = `${delimiter.repeat(Math.max(0, splitBy(delimiter, sample).usualWidth - 1))}\r\n`;
  const firstRow = declared ? 1 : 0;
  const rows: Row[] = [];
  const share = sharing();
  let number = firstRow;
  const take = (record: string[]): void => {
    const cells = record.map(share);
    if (cells.some((cell) => cell !== "")) rows.push({ number, cells });
    number++;
  };
  const parser = Readable.from(piecesOf(ruler + body)).pipe(parse({ ...DIALECT, delimiter }));
  await finished(parser.on("data", take)).catch((error) => {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quotation mark is never closed" : error.message;
    throw refusal(`${source}, row ${firstRow + Number(error.records)}, column ${Number(error.index) + 1}`, cause);
  });
  return { source, delimiter, rows };
}

function* piecesOf(text: string): Generator<Buffer> {
  const bytes = Buffer.from(text);
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) yield bytes.subarray(start, start + PIECE_BYTES);
}

/** Tidies a cell. A column's equal values become one string, which leaves the garbage collector far less to move. */
function sharing(): (field: string, column: number) => string {
  const shared = new Map<string, string>();
  const novelties: number[] = [];
  return (field, column) => {
    if (field === "" || (novelties[column] ?? 0) > VALUES_SHARED) return tidy(field);
    let cell = shared.get(field);
    if (cell !== undefined) return cell;
    cell = tidy(field);
    novelties[column] = (novelties[column] ?? 0) + 1;
    if (shared.size < 20 * VALUES_SHARED) shared.set(field, cell);
    return cell;
  };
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
