import { type SheetCell, tidy } from "../../sheet.js";
import { Grid, plainNumber, type Reserve } from "./grid.js";
import type { Format } from "./xlsx-formats.js";
import { type Attributes, walk } from "./xml.js";

/** What a workbook's sheets share. */
export interface Context {
  strings: string[];
  formats: Format[];
  reserve: Reserve;
}

/** XLSX spells a character that XML cannot hold as `_xHHHH_`. */
function textOf(stored: string): string {
  return tidy(stored.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));
}

/** A string may come in runs, and with a guide to its pronunciation (`rPh`), which is no part of it. */
export function readStrings(xml: string, reserve: Reserve): string[] {
  const strings: string[] = [];
  let runs = "";
  let isGuide = false;
  walk(xml, {
    open: (name) => {
      if (name === "rPh") isGuide = true;
    },
    close: (name, text) => {
      if (name === "rPh") isGuide = false;
      if (name === "t" && !isGuide) runs += text;
      if (name !== "si") return;
      reserve(1);
      strings.push(textOf(runs));
      runs = "";
    },
  });
  return strings;
}

/** Rows and cells without an address follow the one before. */
export function readGrid(xml: string, context: Context): Grid {
  const grid = new Grid(context.reserve);
  let row = 0;
  let column = 0;
  let cell: Attributes = {};
  let value = "";
  let inline: string | undefined;
  let isFormula = false;
  let isGuide = false;
  walk(xml, {
    open: (name, attributes) => {
      if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        value = "";
        inline = undefined;
        isFormula = false;
      } else if (name === "row") {
        const { r, hidden } = attributes();
        row = Number(r ?? row + 1);
        column = 0;
        grid.startRow(row, hidden === "1" || hidden === "true");
      } else if (name === "f") isFormula = true;
      else if (name === "rPh") isGuide = true;
      else if (name === "mergeCell") {
        const [from, to = from] = (attributes().ref ?? "").split(":");
        grid.merge({ top: rowOf(from), bottom: rowOf(to), left: columnOf(from) - 1, right: columnOf(to) - 1 });
      }
    },
    close: (name, text) => {
      if (name === "v") value = text;
      else if (name === "t" && !isGuide) inline = (inline ?? "") + text;
      else if (name === "rPh") isGuide = false;
      else if (name === "c") {
        // Some programs write both an inline string and a value. The cell's type says which is shown.
        const isInline = inline !== undefined && (cell.t === "inlineStr" || value === "");
        if (isInline) grid.put(column - 1, textOf(inline ?? ""));
        else if (isFormula && value === "" && cell.t !== "str") grid.put(column - 1, "#UNCALCULATED!");
        else grid.put(column - 1, cellOf(value, cell, context));
      }
    },
  });
  return grid;
}

/** 7 for `AB7`. */
function rowOf(address: string): number {
  return Number(address.replace(/^[A-Z]+/, ""));
}

/** 28 for `AB7`. */
function columnOf(address: string): number {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(address)?.[0];
  if (!letters) throw new Error("a cell has no valid address");
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

/** An error such as `#N/A` is kept as text, so that it is not taken for a blank. */
function cellOf(
  stored: string,
  { t: type = "n", s: style = "0" }: Attributes,
  { strings, formats }: Context,
): SheetCell {
  if (stored === "") return "";
  if (type === "b") return stored === "0" ? "FALSE" : "TRUE";
  if (type !== "n" && type !== "s") return textOf(stored);
  const value = Number(stored);
  if (!Number.isFinite(value) || (type === "s" && !(value in strings))) throw new Error("a cell has no valid value");
  return type === "s" ? strings[value] : (formats[Number(style)] ?? plainNumber)(value);
}
