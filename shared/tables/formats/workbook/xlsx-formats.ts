import { format, getFormatInfo, isValidFormat } from "numfmt";
import type { SheetCell, Shown } from "../../sheet.js";
import { isPlainAmount } from "./amounts.js";
import { plainNumber } from "./grid.js";
import { elements } from "./xml.js";

/** Turns a stored number into what the cell means. */
export type Format = (value: number) => SheetCell;

const ISO_DATE = "yyyy-mm-dd";
/** The built-in formats that show more than an amount. Those whose look depends on the reader's country are ISO here. */
const BUILT_IN: Record<string, string> = {
  9: "0%",
  10: "0.00%",
  14: ISO_DATE,
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: `${ISO_DATE} hh:mm`,
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  ...Object.fromEntries([27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58].map((id) => [id, ISO_DATE])),
  32: "h:mm",
  33: "h:mm:ss",
};
const LONGEST_CODE = 255;
const DAY_MILLISECONDS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAYS_FROM_1900_TO_1904 = 1462;

/** Its text is worked out on demand: most are timestamps that nothing reads. */
class Formatted implements Shown {
  private readonly value: number;
  private readonly code: string;
  private readonly isDate: boolean;

  constructor(value: number, code: string, isDate: boolean) {
    this.value = value;
    this.code = code;
    this.isDate = isDate;
  }

  get amount(): number | undefined {
    return this.isDate ? undefined : plainNumber(this.value);
  }

  get plain(): string {
    const date = this.isDate && new Date(DAY_ZERO + Math.round(this.value * DAY_MILLISECONDS)).toJSON();
    return date ? date.replace("T00:00:00.000Z", "") : String(plainNumber(this.value));
  }

  toString(): string {
    return format(this.code, this.value, { throws: false }).trim() || this.plain;
  }
}

/** The format of each cell style. */
export function readFormats(stylesXml: string, countsFrom1904: boolean): Format[] {
  const codes = new Map(
    elements(stylesXml, "numFmt", "numFmts").map(({ numFmtId, formatCode }) => [numFmtId, formatCode]),
  );
  const formats = new Map<string, Format>();
  return elements(stylesXml, "xf", "cellXfs").map(({ numFmtId = "0" }) => {
    const code = codes.get(numFmtId) ?? BUILT_IN[Number(numFmtId)] ?? "";
    if (!formats.has(code)) formats.set(code, formatOf(code, countsFrom1904));
    return formats.get(code) ?? plainNumber;
  });
}

function formatOf(code: string, countsFrom1904: boolean): Format {
  if (code === "" || code.length > LONGEST_CODE || !isValidFormat(code)) return plainNumber;
  const { type, isDate: isDateOrTime } = getFormatInfo(code);
  if (!isDateOrTime && [7, 123_456_789].every((value) => isPlainAmount(format(code, value, { throws: false })))) {
    return plainNumber;
  }
  const isDate = isDateOrTime && type !== "time";
  const shift = isDate && countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0;
  return (value) => new Formatted(value + shift, code, isDate);
}
