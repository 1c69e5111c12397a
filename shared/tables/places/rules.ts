/** A place's rules, from its row: sizes, a tolerance, quotas, and whether it may stay empty. */
import type { Place, Quota } from "../../instance/schema.js";
import { Directory } from "../../names/directory.js";
import { headerKey, nameKey } from "../../names/keys.js";
import { listOf } from "../../names/quote.js";
import { placeHints } from "../account/hints.js";
import { optionName } from "../options.js";
import { type Row, textAt } from "../sheet.js";
import { Numbers } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { isBlankWord, tickIn, words } from "../words/vocabulary.js";
import type { PlaceColumns } from "./columns.js";

type Rules = Omit<Place, "id">;

/** Beside the words of a ticked box: how spreadsheets write true and false, and the column's own words. */
const OPTIONAL = words("1 wahr vrai verdadero vero waar optional");
const REQUIRED = words("0 falsch faux falso onwaar required mandatory compulsory");

interface QuotaColumn {
  column: number;
  group: string;
  bound: keyof Quota;
}

export function readRules(table: Table, columns: PlaceColumns, groups: string[]): Rules[] {
  const quotas = groups.length > 0 ? quotaColumns(table, groups) : [];
  const ruling = [columns.capacity, columns.minSize, ...quotas.map(({ column }) => column)];
  const numbers = new Numbers(table, [...ruling, columns.tolerance], table.options.decimal);
  noteMerges(table, ruling);

  return table.rows.map((row) => {
    const place: Rules = {};
    for (const field of ["capacity", "minSize", "tolerance"] as const) {
      const value = numbers.whole(row, columns[field]);
      if (value !== undefined) place[field] = value;
    }
    if (columns.minSize !== undefined && (place.minSize ?? 0) > (place.capacity ?? Infinity)) {
      table.fault(row, columns.minSize, `is more than the capacity of ${place.capacity}`, place.minSize);
    }
    const optional = columns.optional === undefined ? undefined : readOptional(table, row, columns.optional);
    if (optional !== undefined) place.optional = optional;
    const bounds = readQuotas(table, row, quotas, numbers);
    return bounds.size > 0 ? { ...place, quotas: Object.fromEntries(bounds) } : place;
  });
}

function readOptional(table: Table, row: Row, column: number): boolean | undefined {
  const text = textAt(row, column);
  const word = nameKey(text);
  if (OPTIONAL.has(word) || tickIn(word) === 1) return true;
  if (REQUIRED.has(word) || tickIn(word) === 0) return false;
  if (isBlankWord(text)) table.takeAsBlank(row, column, text);
  else if (text !== "") table.fault(row, column, "expected yes or no", text);
  return undefined;
}

function readQuotas(table: Table, row: Row, columns: QuotaColumn[], numbers: Numbers): Map<string, Quota> {
  const quotas = new Map<string, Quota>();
  for (const { column, group, bound } of columns) {
    const value = numbers.whole(row, column);
    if (value === undefined) continue;
    const quota = { ...quotas.get(group), [bound]: value };
    const { min = 0, max = Infinity } = quota;
    if (min > max) table.fault(row, column, `the quota's min of ${min} is more than its max of ${max}`);
    quotas.set(group, quota);
  }
  return quotas;
}

/** Columns such as `min arts` and `arts max`. One that names no group is refused, lest a rule be dropped unseen. */
function quotaColumns(table: Table, groups: string[]): QuotaColumn[] {
  const exact = new Directory(groups);
  const unpunctuated = new Directory(groups.map(headerKey));
  const quotas: QuotaColumn[] = [];
  for (const column of table.unused()) {
    const header = table.headers[column].replace(/^quotas?[\s_:.]+|[\s_]+quota$/i, "");
    const leading = /^(min|max)(?:imum)?([\s_:.-]*)(.+)$/i.exec(header);
    const trailing = /^(.+?)([\s_:.(-]*)(min|max)(?:imum)?\)?$/i.exec(header);
    const readings = [
      ...(leading ? [{ bound: leading[1], gap: leading[2], name: leading[3] }] : []),
      ...(trailing ? [{ bound: trailing[3], gap: trailing[2], name: trailing[1] }] : []),
    ].map((reading) => ({ ...reading, group: exact.find(reading.name) ?? unpunctuated.find(headerKey(reading.name)) }));
    const reading = readings.find(({ group }) => group !== undefined);
    if (reading?.group !== undefined) {
      const quota = { column, group: groups[reading.group], bound: reading.bound.toLowerCase() as keyof Quota };
      const isRepeated = quotas.some(({ group, bound }) => group === quota.group && bound === quota.bound);
      if (isRepeated) table.fault(table.header, column, "repeats another column's quota");
      quotas.push(quota);
      table.use("rule", column);
    } else if (readings.some(({ gap }) => gap !== "") || header !== table.headers[column]) {
      const fix = `name it "min GROUP" or "max GROUP" for one of ${listOf(groups)}, or else set ${optionName("ignoreColumn")} to its name`;
      table.fault(table.header, column, `looks like a quota: ${[fix, ...placeHints(table, column)].join("; ")}`);
      table.use("rule", column);
    }
  }
  return quotas;
}

/** One number across several places may be meant for each, or for them together. */
function noteMerges(table: Table, columns: (number | undefined)[]): void {
  for (const { top, bottom, left } of table.sheet.merges ?? []) {
    if (bottom === top || top < table.rows[0].number || !columns.includes(left)) continue;
    const message = `is merged down to row ${bottom}, and was taken to hold for each of those places, not for them together`;
    table.report.notice("doubtful_place", table.where({ number: top, cells: [] }, left), message);
    return;
  }
}
