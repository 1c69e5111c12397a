/**
 * Text that is not Unicode. `jschardet` scores the code pages, but its models are of prose, and a table has only a few
 * names to go by. So readings that nobody would write are put aside, and one that keeps to a language's alphabet counts for more.
 */
import iconv from "iconv-lite";
import { detectAll } from "jschardet";
import { groupBy } from "../../names/keys.js";
import { quote } from "../../names/quote.js";
import { asBuffer } from "../../unicode.js";
import { optionName } from "../options.js";
import type { Report } from "../report.js";
import { refusal, refuseUnlessText, rowAt, type TableFile } from "../sheet.js";
import { isLegible, keepsToOneAlphabet } from "./legibility.js";

const USUAL = "windows-1252";
/** The code pages that spreadsheets save in, by our name and the detector's. */
const CODE_PAGES: Record<string, string> = {
  ...Object.fromEntries([2, 0, 1, 3, 4, 5, 6, 7].map((digit) => [`windows-125${digit}`, `windows-125${digit}`])),
  macintosh: "macroman",
  "iso-8859-2": "iso-8859-2",
  "koi8-r": "koi8-r",
  "windows-874": "cp874",
  cp850: "cp850",
  cp852: "cp852",
  ibm866: "ibm866",
  shift_jis: "cp932",
  gb18030: "gb18030",
  big5: "big5",
  cp949: "cp949",
};
const CELLS_SAMPLED = 500;
/** A reading is clearly ahead of another with this many times its score. */
const CLEAR_LEAD = 1.5;
/** The weight of keeping to one alphabet. */
const ALPHABET_BONUS = 3;
const LEAD_OVER_USUAL = 2.5;

interface Reading {
  encoding: string;
  cells: string[];
  isOneAlphabet: boolean;
  score: number;
}

export function decodeCodePage({ name, bytes }: TableFile, given: string | undefined, report: Report): string {
  const buffer = asBuffer(bytes);
  const encoding = given ?? detect(name, buffer, report);
  const text = decode(buffer, encoding);
  if (text === undefined) throw refusal(name, `cannot be read as ${quote(encoding)}: check ${optionName("encoding")}`);
  return text;
}

function decode(bytes: Buffer, encoding: string): string | undefined {
  try {
    // Without `stream`, some releases of Node read windows-1252 as Latin-1, and lose € and the curly quotes.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch (error) {
    // Node does not know the code pages of DOS.
    const text = error instanceof RangeError && iconv.encodingExists(encoding) && iconv.decode(bytes, encoding);
    return text === false || text.includes("\uFFFD") ? undefined : text;
  }
}

function detect(source: string, bytes: Buffer, report: Report): string {
  const fix = `save the file as UTF-8, or set ${optionName("encoding")}`;
  const latin1 = bytes.toString("latin1");
  refuseUnlessText(source, latin1);
  const sample = cellsBeyondAscii(latin1);
  if (latin1.startsWith("\xEF\xBB\xBF") || isMostlyUtf8(sample)) {
    const damaged = bytes.toString("utf8");
    throw refusal(rowAt(source, damaged, damaged.indexOf("\uFFFD")), `is not UTF-8, though other text is: ${fix}`);
  }
  const where = rowAt(source, latin1, latin1.indexOf(sample[0]));
  const readings = readingsOf(Buffer.from(sample.join("\n"), "latin1"));
  if (readings.length === 0) throw refusal(where, `is not Unicode, and no code page fits it: ${fix}`);

  const usual = readings.find(({ encoding }) => encoding === USUAL);
  const best = readings.find((reading) => !usual || overrules(reading, usual)) ?? usual ?? readings[0];
  const isRival = (other: Reading): boolean =>
    other.score * CLEAR_LEAD >= best.score && (best !== usual || other.isOneAlphabet || other.score > best.score);
  const rival = readings.find((other) => other !== best && isRival(other));
  const at = Math.max(0, rival?.cells.findIndex((cell, index) => cell !== best.cells[index]) ?? 0);
  const shown = ({ encoding, cells }: Reading): string => `${encoding} (${quote(cells[at])})`;
  if (rival && best !== usual) throw refusal(where, `could be in ${shown(best)} or ${shown(rival)}: ${fix}`);
  if (rival || best !== usual) {
    const doubt = rival ? `, but could be ${shown(rival)}` : "";
    report.notice("assumed_encoding", source, `was read as ${shown(best)}${doubt}; if that is wrong, ${fix}`);
  }
  return best.encoding;
}

/** Windows-1252 is by far the commonest, so where it is legible it takes a far better reading, and more than one word. */
function overrules({ cells, isOneAlphabet, score }: Reading, usual: Reading): boolean {
  const differing = cells.filter((cell, index) => cell !== usual.cells[index]);
  return isOneAlphabet && differing.length > 1 && score > usual.score * LEAD_OVER_USUAL;
}

/** Distinct cells, roughly cut, as one character a byte. */
function cellsBeyondAscii(latin1: string): string[] {
  const cells = new Set<string>();
  for (const [cell] of latin1.matchAll(/[^,;\t\r\n"]{1,200}/g)) {
    if (/[\x80-\xFF]/.test(cell) && cells.add(cell).size === CELLS_SAMPLED) break;
  }
  return [...cells];
}

/** As when rows in a code page were pasted into UTF-8. Scripts of two bytes a letter form a sequence only by chance. */
function isMostlyUtf8(cells: string[]): boolean {
  const texts = cells.map((cell) => Buffer.from(cell, "latin1").toString("utf8"));
  const valid = texts.filter((text) => !text.includes("\uFFFD"));
  return valid.some((text) => /[a-z][À-ž]|[À-ž][a-z]/i.test(text)) || valid.length > Math.max(2, texts.length / 2);
}

/** The different legible readings, best first. Of code pages that read the same, the earliest stands for all. */
function readingsOf(sample: Buffer): Reading[] {
  const found = detectAll(sample, { detectEncodings: Object.values(CODE_PAGES), minimumThreshold: 0 });
  const scores = new Map(found.map(({ encoding, confidence }) => [encoding?.toLowerCase(), confidence]));
  const readings = Object.entries(CODE_PAGES).flatMap(([encoding, detected]): Reading[] => {
    const text = decode(sample, encoding);
    if (text === undefined || !isLegible(text)) return [];
    const isOneAlphabet = keepsToOneAlphabet(text);
    const score = (scores.get(detected) ?? 0) * (isOneAlphabet ? ALPHABET_BONUS : 1);
    return [{ encoding, cells: text.split("\n"), isOneAlphabet, score }];
  });
  return [...groupBy(readings, ({ cells }) => cells.join()).values()]
    .map((same) => ({ ...same[0], score: Math.max(...same.map(({ score }) => score)) }))
    .sort((a, b) => b.score - a.score);
}
