import { type SheetCell, tidy } from "../../sheet.js";
import { isPlainAmount } from "./amounts.js";
import type { Archive } from "./archive.js";
import { Grid, plainNumber, type Reserve, type Tab } from "./grid.js";
import { type Attributes, decoded, walk } from "./xml.js";

/** Comments and drawings hold text, and even tables, that are no part of a cell. */
const ASIDES = new Set(["annotation", "frame", "shapes", "custom-shape", "dde-links"]);
const SPACING = new Map(Object.entries({ s: " ", tab: "\t", "line-break": "\n" }));
const LONGEST_SPACING = 100;

/** A cell, and the run of columns that it is repeated in. */
interface Run {
  column: number;
  length: number;
  cell: SheetCell;
}

export function readTabs(archive: Archive, reserve: Reserve): Tab[] {
  const tabs: Tab[] = [];
  const hiddenStyles = new Set<string | undefined>();
  let style: string | undefined;
  let grid: Grid | undefined;
  let row: Attributes = {};
  let cell: Attributes = {};
  let runs: Run[] = [];
  let paragraphs: string[] = [];
  let top = 1;
  let left = 0;
  let asides = 0;
  let isInParagraph = false;

  const write = (text: string): void => {
    if (isInParagraph && asides === 0) paragraphs[paragraphs.length - 1] += text;
  };
  const open = (name: string, attributes: Attributes): void => {
    if (name === "table-cell" || name === "covered-table-cell") {
      cell = attributes;
      paragraphs = [];
    } else if (name === "p") {
      paragraphs.push("");
      isInParagraph = true;
    } else if (name === "table-row") {
      row = attributes;
      runs = [];
      left = 0;
    } else if (name === "table") {
      grid = hiddenStyles.has(attributes["style-name"]) ? undefined : new Grid(reserve);
      tabs.push({ name: attributes.name ?? "", grid });
      top = 1;
    } else if (name === "style") style = attributes.name;
    else if (name === "table-properties" && attributes.display === "false") hiddenStyles.add(style);
    else write(SPACING.get(name)?.repeat(Math.min(times(attributes.c), LONGEST_SPACING)) ?? "");
  };
  const closeCell = (isCovered: boolean): void => {
    const length = times(cell["number-columns-repeated"]);
    const value = isCovered ? "" : cellOf(cell, tidy(paragraphs.join("\n")));
    const [height, width] = [times(cell["number-rows-spanned"]), times(cell["number-columns-spanned"])];
    if (value !== "") runs.push({ column: left, length, cell: value });
    if (height * width > 1) grid?.merge({ top, bottom: top + height - 1, left, right: left + width - 1 });
    left += length;
  };
  const closeRow = (): void => {
    const copies = times(row["number-rows-repeated"]);
    if (grid) addRows(grid, runs, top, copies, (row.visibility ?? "visible") !== "visible");
    top += copies;
  };

  walk(archive.take("content.xml"), {
    open: (name, attributes) => {
      if (ASIDES.has(name)) asides++;
      if (asides === 0) open(name, decoded(attributes()));
    },
    piece: write,
    close: (name) => {
      if (ASIDES.has(name)) asides--;
      else if (asides > 0) return;
      else if (name === "p") isInParagraph = false;
      else if (name === "table-cell" || name === "covered-table-cell") closeCell(name !== "table-cell");
      else if (name === "table-row") closeRow();
    },
  });
  return tabs;
}

function times(attribute = "1"): number {
  if (!/^\d{1,9}$/.test(attribute)) throw new Error("a cell has no valid size");
  return Number(attribute);
}

/** A sheet ends in a million repeats of an empty row, which cost nothing here. */
function addRows(grid: Grid, runs: Run[], top: number, copies: number, isHidden: boolean): void {
  for (let copy = 0; copy < copies && runs.length > 0; copy++) {
    grid.startRow(top + copy, isHidden);
    for (const { column, length, cell } of runs) for (let i = 0; i < length; i++) grid.put(column + i, cell);
  }
}

/** The text is what the sheet shows. The attributes have the value behind it. */
function cellOf(attributes: Attributes, text: string): SheetCell {
  const { "value-type": type, value, "date-value": date, "time-value": time, formula } = attributes;
  if (type === "error" || (formula !== undefined && /^Err:\d+$/.test(text))) return text[0] === "#" ? text : "#VALUE!";
  if (type === "boolean") return attributes["boolean-value"] === "true" ? "TRUE" : "FALSE";
  if (date !== undefined) return { toString: () => text || date, plain: date, amount: undefined };
  const amount = time === undefined ? Number(value) : daysIn(time);
  if (type === "string" || !Number.isFinite(amount)) {
    const isUncalculated = formula !== undefined && type === undefined && text === "";
    return isUncalculated ? "#UNCALCULATED!" : text || tidy(attributes["string-value"] ?? "");
  }
  const number = plainNumber(amount);
  return text === "" || isPlainAmount(text) ? number : { toString: () => text, plain: String(number), amount: number };
}

/** 0.375 for `PT09H00M00S`. */
function daysIn(duration: string): number {
  const [, hours, minutes, seconds] = /^PT(\d+)H(\d+)M([\d.]+)S$/.exec(duration)?.map(Number) ?? [];
  return (hours + minutes / 60 + seconds / 3600) / 24;
}
