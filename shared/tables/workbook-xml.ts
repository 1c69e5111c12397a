/** What must be known of a workbook's XML, or changed in it, before the parser reads it. */

const ROW = /<(?:[\w.-]+:)?row\b([^<>]*)>/g;
/** A cell's start tag, then its formula and value if it has them. */
const CELL = /<((?:[\w.-]+:)?)c(\s[^<>]*)>(\s*<\1f\b[^<>]*>(?:[^<]*<\/\1f>)?)?(?:\s*<\1v>([^<]*)<\/\1v>)?/g;
const POSITION = /\sr\s*=\s*["']([^"']*)/;
const TYPE = /\st\s*=\s*["'](\w+)["']/;
const STYLE = /\ss\s*=\s*["'](\d+)/;
/** What a row costs the parser, in cells, even when it is empty. */
const ROW_WEIGHT = 8;

/** Rows × columns of the rectangle that the parser will fill; one value in a far corner makes it vast. */
export function extentOf(xml: string): number {
  let rows = 0;
  let columns = ROW_WEIGHT;
  for (const [, attributes] of xml.matchAll(ROW)) {
    rows = Math.max(rows + 1, Number(POSITION.exec(attributes)?.[1] ?? 0));
  }
  for (const [, , attributes] of xml.matchAll(CELL)) {
    const address = /^([A-Z]+)(\d+)$/.exec(POSITION.exec(attributes)?.[1] ?? "A1");
    if (!address) throw new Error("a cell has no valid address");
    rows = Math.max(rows, Number(address[2]));
    // A cell that is only formatted closes itself, and does not widen the table.
    if (attributes.endsWith("/")) continue;
    const column = [...address[1]].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    columns = Math.max(columns, column);
  }
  if (Number.isNaN(rows)) throw new Error("a row has no valid number");
  return rows * columns;
}

/** The styles that pad a number with zeros, such as `000`, each with its number of digits. */
export function paddedStyles(stylesXml: string): Map<number, number> {
  const formatOf = (tag: string): string | undefined => /\snumFmtId="(\d+)"/.exec(tag)?.[1];
  const digits = new Map<string | undefined, number>();
  for (const [tag] of stylesXml.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    const zeros = /\sformatCode="(0{2,30})"/.exec(tag);
    if (zeros) digits.set(formatOf(tag), zeros[1].length);
  }
  const cellStyles = stylesXml.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? "";
  const padded = new Map<number, number>();
  for (const [style, [tag]] of [...cellStyles.matchAll(/<(?:\w+:)?xf\b[^<>]*>/g)].entries()) {
    const width = digits.get(formatOf(tag));
    if (width) padded.set(style, width);
  }
  return padded;
}

/**
 * Turns into text the cells that the parser would misread: errors such as `#N/A` and formulas that were never
 * calculated, which it takes for blanks, and a 7 that is shown as `007`.
 */
export function withCellsAsShown(xml: string, padded: Map<number, number>): string {
  if (padded.size === 0 && !/\st\s*=\s*["']e["']|[<:]f[\s>]/.test(xml)) return xml;
  return xml.replace(CELL, (cell, prefix: string, attributes: string, formula?: string, value?: string) => {
    const type = TYPE.exec(attributes)?.[1] ?? "n";
    const width = padded.get(Number(STYLE.exec(attributes)?.[1]));
    const asText = (text: string): string =>
      `<${prefix}c${attributes.replace(TYPE, "")} t="str"><${prefix}v>${text}</${prefix}v>`;
    if (type === "e" && value) return asText(value);
    if (type === "n" && formula && !value) return asText("#UNCALCULATED!");
    return type === "n" && width && value && /^\d+$/.test(value) ? asText(value.padStart(width, "0")) : cell;
  });
}
