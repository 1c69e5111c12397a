import { type Cell, type Row, tidy } from "../sheet.js";
import { type Format, plainNumber } from "./formats.js";
import { type Attributes, walk } from "./xml.js";

/** What a workbook's sheets share. */
export interface Context {
  strings: string[];
  formats: Format[];
  /** Called before room is taken for so many cells. It throws if that is too many. */
  reserve: (cells: number) => void;
}

/** XLSX spells a character that XML cannot hold as `_xHHHH_`. */
function textOf(stored: string): string {
  return tidy(stored.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));
}

/** A string may come in runs, and with a guide to its pronunciation (`rPh`), which is no part of it. */
export function readStrings(xml: string, reserve: Context["reserve"]): string[] {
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

/** The rows of a sheet that have a value. Rows and cells without an address follow the one before. */
export function readRows(xml: string, context: Context): Row[] {
  const rows: Row[] = [];
  let row: Row = { number: 0, cells: [] };
  let column = 0;
  let cell: Attributes = {};
  let stored = "";
  let isFormula = false;
  let isGuide = false;
  walk(xml, {
    open: (name, attributes) => {
      if (name === "row") {
        row = { number: Number(attributes().r ?? row.number + 1), cells: [] };
        column = 0;
      } else if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        stored = "";
        isFormula = false;
      } else if (name === "f") isFormula = true;
      else if (name === "rPh") isGuide = true;
    },
    close: (name, text) => {
      if (name === "v" || (name === "t" && !isGuide)) stored += text;
      else if (name === "rPh") isGuide = false;
      else if (name === "row" && row.cells.length > 0) rows.push(row);
      else if (name === "c") {
        const value = isFormula && stored === "" && cell.t !== "str" ? "#UNCALCULATED!" : cellOf(stored, cell, context);
        if (value === "") return;
        context.reserve(Math.max(0, column - row.cells.length));
        while (row.cells.length < column) row.cells.push("");
        row.cells[column - 1] = value;
      }
    },
  });
  return rows;
}

/** 28 for `AB7`. */
function columnOf(address: string): number {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(address)?.[0];
  if (!letters) throw new Error("a cell has no valid address");
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

/** An error such as `#N/A` is kept as text, so that it is not taken for a blank. */
function cellOf(stored: string, { t: type = "n", s: style = "0" }: Attributes, { strings, formats }: Context): Cell {
  if (stored === "") return "";
  if (type === "b") return stored === "0" ? "FALSE" : "TRUE";
  if (type !== "n" && type !== "s") return textOf(stored);
  const value = Number(stored);
  if (!Number.isFinite(value) || (type === "s" && !(value in strings))) throw new Error("a cell has no valid value");
  return type === "s" ? strings[value] : (formats[Number(style)] ?? plainNumber)(value);
}
