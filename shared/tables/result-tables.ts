/** A result as rows, each table with its header first. */

import type { Result } from "../result.js";
import { choiceRows } from "../wording/choices.js";
import type { Cell } from "./sheet.js";

export const RESULT_TABLES = { assignments: assignmentRows, places: placeRows, summary: summaryRows };
export type ResultTable = keyof typeof RESULT_TABLES;

/** Spreadsheets keep 15 digits of a number. */
const TOO_LONG_FOR_SHEETS = 1e15;

function assignmentRows({ assignments = [] }: Result): Cell[][] {
  const hasCounts = assignments.some(({ count = 1 }) => count !== 1);
  const rows = assignments.map(({ person, place, count = 1 }) =>
    hasCounts ? [person, place, count] : [person, place],
  );
  return [hasCounts ? ["person", "place", "count"] : ["person", "place"], ...rows];
}

function placeRows({ places = [] }: Result): Cell[][] {
  const groups = Object.keys(places[0]?.counts ?? {});
  return [
    ["place", "size", "gap", "tolerance", ...groups],
    ...places.map(({ id, size, gap, tolerance, counts }) => [
      id,
      size,
      gap,
      tolerance,
      ...groups.map((group) => counts[group]),
    ]),
  ];
}

function summaryRows(result: Result): Cell[][] {
  const { places, explanation, structure, seed } = result;
  const rows: [string, Cell | undefined][] = [
    ["item", "value"],
    ["status", result.status],
    ["stop reason", result.stopReason],
    ["measure", result.measure],
    ["seed", seed !== undefined && Math.abs(seed) >= TOO_LONG_FOR_SHEETS ? String(seed) : seed],
    ["people placed", places?.reduce((sum, { size }) => sum + size, 0)],
    ["places", structure.places],
    ["groups", structure.groups],
    ["tolerance", result.tolerance],
    ["tolerance bound", result.toleranceBound],
    ["largest gap", places?.reduce((largest, { gap }) => Math.max(largest, gap), 0)],
    ["cost", result.cost],
    ["cost bound", result.costBound],
    ...choiceRows(result, Infinity).map(({ name, people }): [string, Cell] => [name, people]),
    ["explanation", explanation?.message],
    ["smallest tolerance", explanation?.smallestTolerance],
    ["working tolerance", explanation?.workingTolerance],
    ...result.steps.map(({ algorithm, reason }): [string, Cell] => [`step: ${algorithm}`, reason]),
  ];
  return rows.filter((row): row is [string, Cell] => row[1] !== undefined);
}
