import type { Cell } from "../sheet.js";
import { elements } from "./xml.js";

/** Turns a stored number into what the cell means. */
export type Format = (value: number) => Cell;

const BUILT_IN_DATES = { first: 14, last: 22 };
const DAY_MILLISECONDS = 86_400_000;

/** Excel shows 15 digits, and so hides the noise in a sum such as 0.1 + 0.2. */
export const plainNumber: Format = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(15)));

/** The format of each cell style. Only two kinds change the meaning: dates, and zeros in front, as in `007`. */
export function readFormats(stylesXml: string, countsFrom1904: boolean): Format[] {
  const dayZero = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date: Format = (days) =>
    new Date(dayZero + Math.round(days * DAY_MILLISECONDS)).toJSON()?.replace("T00:00:00.000Z", "") ?? days;
  const codes = new Map(elements(stylesXml, "numFmt", "numFmts").map((format) => [format.numFmtId, format.formatCode]));

  return elements(stylesXml, "xf", "cellXfs").map(({ numFmtId }): Format => {
    const code = codes.get(numFmtId)?.slice(0, 255) ?? "";
    if (/^0{2,}$/.test(code)) {
      return (value) => (Number.isInteger(value) && value >= 0 ? String(value).padStart(code.length, "0") : value);
    }
    const isBuiltInDate = Number(numFmtId) >= BUILT_IN_DATES.first && Number(numFmtId) <= BUILT_IN_DATES.last;
    const withoutLiterals = code.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "");
    return isBuiltInDate || /yy|dd|mmm|d[-/.]m|m[-/.]d/i.test(withoutLiterals) ? date : plainNumber;
  });
}
