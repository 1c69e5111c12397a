/** Control characters, line separators and the marks that reorder text: all that could act on a terminal. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

/** Users' text made safe for one line of a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const WIDE = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60\p{Emoji_Presentation}]/gu;
const UNSEEN = /[\p{Mn}\p{Cf}]/gu;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colours that `paint` adds
const COLOURS = /\x1b\[\d+m/g;

/** How many cells of a terminal the text takes. */
export function widthOf(text: string): number {
  return [...text.replace(COLOURS, "").replace(UNSEEN, "").replace(WIDE, "..")].length;
}

/** Users' text made printable, and cut to `longest` characters. */
export function label(text: string, longest = 28): string {
  const characters = [...printable(text.slice(0, 2 * longest + 2))];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}…` : characters.join("");
}

/** As much of the text as fits in so many cells. */
export function within(text: string, cells: number): string {
  const characters = [...text];
  while (widthOf(characters.join("")) > cells) characters.pop();
  return characters.join("");
}

/** Lines in sections, with a blank line between those that have any. */
export function paragraphs(sections: string[][]): string {
  return sections.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

/** Indented lines of aligned cells. `alignment` has an `l` or an `r` for each column. */
export function columns(rows: string[][], alignment: string): string[] {
  const widths = [...alignment].map((_, column) => Math.max(0, ...rows.map((row) => widthOf(row[column]))));
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - widthOf(cell));
    return alignment[column] === "r" ? padding + cell : cell + padding;
  };
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

/** Adds an SGR attribute, where standard output is a terminal that takes colour. */
export function paint(code: number, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? `\x1b[${code}m${text}\x1b[0m` : text;
}
