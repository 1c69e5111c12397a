import type { Place, Quota } from "../instance/schema.js";
import { type PlaceColumns, placeColumns } from "./columns.js";
import { listOf } from "./faults.js";
import { Directory, headerKey, nameKey } from "./names.js";
import { isNumber, Numbers } from "./numbers.js";
import { NONE, optionName, type TableOptions } from "./options.js";
import type { Row } from "./sheet.js";
import type { Table } from "./table.js";

interface QuotaColumn {
  column: number;
  group: string;
  bound: keyof Quota;
}

export function readPlaces(table: Table, groups: string[], options: TableOptions): Place[] {
  const columns = placeColumns(table, options);
  const idColumn = columns.id ?? table.lacks(`name the column of ids with ${optionName("placeIdColumn")}`);
  const quotas = quotaColumns(table, columns, groups);
  const used = [...Object.values(columns), ...quotas.map(({ column }) => column)];
  if (columns.capacity === undefined && options.capacityColumn === undefined) suspectCapacities(table, used);
  const numeric = used.filter((column) => column !== idColumn);
  const numbers = new Numbers(table, numeric, options.decimal);
  const ids = table.ids(idColumn, nameKey);

  return table.rows.map((row, index) => {
    const place: Place = { id: ids[index] };
    for (const field of ["capacity", "minSize", "tolerance"] as const) {
      const value = numbers.whole(row, columns[field]);
      if (value !== undefined) place[field] = value;
    }
    if (columns.minSize !== undefined && (place.minSize ?? 0) > (place.capacity ?? Infinity)) {
      table.fault(row, columns.minSize, `is more than the capacity of ${place.capacity}`, place.minSize);
    }
    const bounds = readQuotas(table, row, quotas, numbers);
    return bounds.size > 0 ? { ...place, quotas: Object.fromEntries(bounds) } : place;
  });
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
function quotaColumns(table: Table, taken: PlaceColumns, groups: string[]): QuotaColumn[] {
  const exact = new Directory(groups);
  const unpunctuated = new Directory(groups.map(headerKey));
  const quotas: QuotaColumn[] = [];
  for (const column of table.columnsWhere((_, at) => !Object.values(taken).includes(at))) {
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
    } else if (readings.some(({ gap }) => gap !== "") || header !== table.headers[column]) {
      const fix = `name it "min GROUP" or "max GROUP" for one of ${listOf(groups)}, or else rename it`;
      table.fault(table.header, column, `looks like a quota: ${fix}`);
    }
  }
  return quotas;
}

/** Without a known column of capacities, another column of numbers may well be it. */
function suspectCapacities(table: Table, used: (number | undefined)[]): void {
  const [suspect] = table.columnsWhere((_, column) => {
    const filled = table.rows.map((row) => table.text(row, column)).filter((text) => text !== "");
    return !used.includes(column) && filled.length > 0 && filled.every(isNumber);
  });
  if (suspect === undefined) return;
  const fix = `set ${optionName("capacityColumn")} to its name, or to ${NONE}`;
  table.fault(table.header, suspect, `may hold the capacities: ${fix}`);
}
