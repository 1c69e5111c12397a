/** The tables of a result that say how good it is. */
import type { Result } from "../../result.js";
import { choiceName, choiceRows } from "../../wording/choices.js";
import { resultStandings } from "../../wording/objectives.js";
import { tradeoffOf } from "../../wording/tradeoff.js";
import type { Cell } from "../sheet.js";

type Item = [name: string, value: Cell | undefined];

/** Spreadsheets keep 15 digits of a number. */
const TOO_LONG_FOR_SHEETS = 1e15;

const boundOf = (label: string): string => `${label} bound`;

export function summaryRows(result: Result): Cell[][] {
  const { places, explanation, structure, seed } = result;
  const rows: Item[] = [
    ["item", "value"],
    ["status", result.status],
    ["stop reason", result.stopReason],
    ["measure", structure.groups > 0 ? result.measure : undefined],
    ["seed", seed !== undefined && Math.abs(seed) >= TOO_LONG_FOR_SHEETS ? String(seed) : seed],
    ["people placed", places?.reduce((sum, { size }) => sum + size, 0)],
    ["places", structure.places],
    ["places closed", places?.filter(({ closed }) => closed).length || undefined],
    ["groups", structure.groups || undefined],
    ...objectiveItems(result),
    ...choiceRows(result, Infinity).map(({ name, people }): Item => [name, people]),
    ["verdict", result.whyNot?.verdict],
    ["answer", result.whyNot?.message],
    ["explanation", explanation?.message],
    ["smallest tolerance", explanation?.smallestTolerance],
    ["working tolerance", explanation?.workingTolerance],
    ...(explanation?.remedies ?? []).map(({ kind, message }): Item => [`remedy: ${kind}`, message]),
    ...result.steps.map(({ algorithm, reason }): Item => [`step: ${algorithm}`, reason]),
  ];
  return rows.filter((row): row is [string, Cell] => row[1] !== undefined);
}

function objectiveItems(result: Result): Item[] {
  const largestGap = result.places?.reduce((largest, { gap }) => Math.max(largest, gap), 0);
  return resultStandings(result).flatMap(({ name, label, value, bound }): Item[] => [
    [label, value],
    [boundOf(label), bound],
    ["largest gap", name === "tolerance" ? largestGap : undefined],
  ]);
}

export function tradeoffRows(result: Result): Cell[][] {
  const { labels, ranks, points } = tradeoffOf(result);
  const choiceNames = Array.from({ length: ranks }, (_, rank) => choiceName(rank));
  return [
    ["tolerance", "status", ...labels.flatMap((label) => [label, boundOf(label)]), ...choiceNames],
    ...points.map(({ tolerance, status, standings, choices }) => [
      tolerance,
      status,
      ...standings.flatMap((standing) => [standing?.value ?? "", standing?.bound ?? ""]),
      ...choiceNames.map((_, rank) => (choices ? (choices[rank] ?? 0) : "")),
    ]),
  ];
}
