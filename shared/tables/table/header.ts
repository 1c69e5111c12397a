/** Which rows of a sheet are its header, and what they call each column. */
import { headerKey } from "../../names/keys.js";
import { filledColumns, type Row, textAt } from "../sheet.js";
import { isBlankWord } from "../words/vocabulary.js";
import { fitOf } from "./fit.js";
import { isNumber } from "./numbers.js";

export const ROWS_SEARCHED = 30;
const MOST_LAYERS = 4;

export interface Header {
  /** The row that messages point to. */
  row: Row;
  /** The indices of the header's first row, and of the first row below it. */
  start: number;
  end: number;
  /** Those of its lower rows that only their look tells from data. */
  guessed: Row[];
  /** Each column's whole name. */
  titles: string[];
  /** All that each column may be called: its title, and with several rows each one's part, from the bottom. */
  names: string[][];
  /** How many of the expected names it has. */
  recognised: number;
}

/** `expected` has names that the header may have, which tell it from a title above it. */
export function findHeader(rows: Row[], expected: string[]): Header {
  const keys = new Set(expected.map(headerKey));
  const { at, recognised } = likeliestRow(rows.slice(0, ROWS_SEARCHED), keys);
  let start = at;
  let end = at + 1;
  while (end - start < MOST_LAYERS && continuesHeader(rows, end, keys)) end++;
  while (end - start < MOST_LAYERS && start > 0 && headsHeader(rows[start - 1], rows[start])) start--;
  const layers = rows.slice(start, end);
  const lead = filledColumns(rows[at])[0];
  const guessed = layers.some(isMachineRow)
    ? []
    : rows.slice(at + 1, end).filter((row) => textAt(row, lead) !== textAt(rows[at], lead));
  return { row: rows[at], start, end, guessed, recognised, ...nameColumns(layers) };
}

/** The first row with the most expected names. A title is narrow, so width breaks a tie. */
function likeliestRow(top: Row[], keys: Set<string>): { at: number; recognised: number } {
  const texts = top.map((row) => filledColumns(row).map((column) => textAt(row, column)));
  const found = texts.map((cells) => new Set(cells.map(headerKey).filter((key) => keys.has(key))));
  // What most rows hold, such as "Choice 1" in a grid, is data.
  const isData = (key: string): boolean => found.filter((row) => row.has(key)).length > Math.max(2, top.length / 2);
  const matches = found.map((row) => [...row].filter((key) => !isData(key)).length);
  const widest = Math.max(...texts.map(({ length }) => length));
  const scores = texts.map(({ length }, row) => 2 * matches[row] + (length > widest / 2 ? 1 : 0));
  const at = scores.indexOf(Math.max(...scores));
  return { at, recognised: matches[at] };
}

/** Survey tools write a row of their own identifiers, as JSON. */
function isMachineRow(row: Row | undefined): boolean {
  return row !== undefined && filledColumns(row).every((column) => /^\{".*\}$/.test(textAt(row, column)));
}

function continuesHeader(rows: Row[], index: number, keys: Set<string>): boolean {
  const [above, row] = [rows[index - 1], rows[index]];
  if (isMachineRow(row) || isMachineRow(rows[index + 1])) return true;
  const body = rows.slice(index + 1, index + 1 + ROWS_SEARCHED);
  if (body.length === 0 || isMachineRow(above)) return false;
  const columns = filledColumns(row).filter((column) => !isBlankWord(textAt(row, column)));
  const lead = Math.min(...body.map((below) => filledColumns(below)[0]));
  const isOwn = (column: number): boolean => textAt(row, column) !== textAt(above, column);
  const fits = columns.filter(isOwn).map((column) => fitOf(row.cells[column], body, column));
  // The first cell is merged with the one above, or is left blank below it.
  const hasNoId = textAt(row, lead) === "" || (!isOwn(lead) && fitOf(row.cells[lead], body, lead) !== "same text");
  const isUnderSpan = columns.some((column) => ["", textAt(above, column - 1)].includes(textAt(above, column)));
  if (hasNoId && isUnderSpan && !fits.includes("same text")) return true;
  if (fits.includes("same text") || fits.includes("same kind")) return false;
  if (hasNoId && !isOwn(lead)) return true;
  const unlike = fits.filter((fit) => fit === "other kind" || (hasNoId && fit === "other text")).length;
  const texts = columns.map((column) => textAt(row, column));
  const known = texts.filter((text) => keys.has(headerKey(text))).length;
  if (hasNoId) return unlike > 0 || known > 0;
  // Below `StartDate` or `Q1`, a survey tool spells the questions out.
  const echoes = columns.filter((column) => headerKey(textAt(row, column)) === headerKey(textAt(above, column))).length;
  const signs = [known + echoes > 0, known + echoes > 1, unlike > 0, isCodeRow(above)];
  return new Set(texts).size === texts.length && signs.filter(Boolean).length > 1;
}

/** `Q1`, `Q3_2`: a survey tool's names for the questions that the next row spells out. */
function isCodeRow(row: Row): boolean {
  return row.cells.filter((cell) => /^Q\d+([_.#]\w+)*$/i.test(String(cell))).length >= 2;
}

/** A row right above belongs to the header if it labels some of the columns, or all. A title starts at the left. */
function headsHeader(above: Row, row: Row): boolean {
  const [upper, lower] = [filledColumns(above), filledColumns(row)];
  if (above.number !== row.number - 1 || upper.some((column) => isNumber(above.cells[column]))) return false;
  if (upper.length > 1 && upper[0] < lower[0]) return true;
  return upper[upper.length - 1] <= lower[lower.length - 1] && (upper[0] > lower[0] || upper.length >= lower.length);
}

function nameColumns(rows: Row[]): Pick<Header, "titles" | "names"> {
  const layers = rows.filter((row) => rows.length === 1 || !isMachineRow(row));
  const width = Math.max(...layers.map((row) => filledColumns(row).at(-1) ?? -1)) + 1;
  const texts = layers.map((row) => Array.from({ length: width }, (_, column) => textAt(row, column)));
  // A label stands over the columns to its right too, as far as they have a label of their own below it.
  for (const [depth, layer] of texts.entries()) {
    for (let column = 1; column < width && depth < texts.length - 1; column++) {
      const hasBelow = texts.slice(depth + 1).some((lower) => lower[column] !== "" && lower[column - 1] !== "");
      if (layer[column] === "" && hasBelow) layer[column] = layer[column - 1];
    }
  }
  const spans = (layer: string[], column: number): boolean =>
    layer !== texts.at(-1) && [layer[column - 1], layer[column + 1]].includes(layer[column]);
  const titling = titleLayers(texts);
  const titles = texts[0].map((_, column) => distinct(titling.map((layer) => layer[column])).join(" - "));
  const names = titles.map((title, column) =>
    distinct([title, ...texts.toReversed().flatMap((layer) => (spans(layer, column) ? [] : layer[column]))]),
  );
  return { titles, names };
}

/** Where several rows each name every column, as codes and as questions, the wordiest is the title. */
function titleLayers(layers: string[][]): string[][] {
  const complete = layers.filter((layer) => !layer.includes("") && new Set(layer).size === layer.length);
  if (complete.length < 2) return layers;
  return [complete.reduce((best, layer) => (layer.join("").length >= best.join("").length ? layer : best))];
}

function distinct(texts: string[]): string[] {
  return [...new Set(texts)].filter((text) => text !== "");
}
