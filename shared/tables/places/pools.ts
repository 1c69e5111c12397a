/** Places that share a limit, such as the projects of one supervisor. */
import type { Limit } from "../../instance/schema.js";
import { groupBy, nameKey } from "../../names/keys.js";
import { describeLookAlikes } from "../../names/look-alikes.js";
import { listOf, quote } from "../../names/quote.js";
import { split } from "../layouts/lists.js";
import { optionName } from "../options.js";
import { type Row, textAt } from "../sheet.js";
import { Numbers } from "../table/numbers.js";
import { Spellings } from "../table/spellings.js";
import type { Table } from "../table/table.js";
import { isBlankWord } from "../words/vocabulary.js";
import type { PlaceColumns } from "./columns.js";

/** These always part names. The others may also stand within one: `Elm, Jo`, `Art and Design`. */
const PARTING = /[;|\n]/;
const JOINING = /[;|\n,&+/]|\s(?:and|und|et|en|och|og|or|with)\s/i;

interface Member {
  row: Row;
  place: string;
  pool: string;
  capacity: number | undefined;
}

/** A pooled limit for each pool. `ids` are those of the table's rows. */
export function readPools(table: Table, { pool, poolCapacity }: PlaceColumns, ids: string[]): Limit[] {
  if (pool === undefined || poolCapacity === undefined) {
    const lone = pool ?? poolCapacity;
    const missing = optionName(pool === undefined ? "poolColumn" : "poolCapacityColumn");
    if (lone !== undefined) table.fault(table.header, lone, `needs ${missing} to go with it`);
    return [];
  }
  const spellings = new Spellings();
  const members = readMembers(table, pool, poolCapacity, ids, spellings);
  const { commonest, uses } = spellings.settle(table, "pool");
  const pools = groupBy(members, (member) => commonest.get(member.pool) ?? member.pool);
  suspectSeveral(table, pool, pools);
  const alike = describeLookAlikes(uses);
  const message = `these pools look alike, but each has a limit of its own: ${alike}; if they are one, spell it one way`;
  if (alike !== undefined) table.report.notice("look_alike", table.sheet.source, message);
  if (pools.size === 0) table.fault(table.header, pool, "names no pool");

  const limits = [...pools].map(([id, own]) => ({
    id,
    places: own.map(({ place }) => place),
    max: capacityOf(table, poolCapacity, id, own),
    pooled: true,
  }));
  const largest = limits.reduce((a, b) => (b.places.length > a.places.length ? b : a), limits[0]);
  if (largest)
    table.report.readBack(`${quote(largest.id)} takes at most ${largest.max} in ${listOf(largest.places)} together`);
  return limits;
}

function readMembers(table: Table, column: number, capacities: number, ids: string[], spellings: Spellings): Member[] {
  const numbers = new Numbers(table, [capacities], table.options.decimal);
  return table.rows.flatMap((row, index) => {
    const name = textAt(row, column);
    const capacity = numbers.whole(row, capacities);
    if (name !== "" && !isBlankWord(name))
      return { row, place: ids[index], pool: spellings.count(table.name(row, column)), capacity };
    if (capacity !== undefined)
      table.fault(row, column, `names no pool, but the row gives one a capacity of ${capacity}`);
    else if (name !== "") table.takeAsBlank(row, column, name);
    return [];
  });
}

/** The capacity may stand on one of a pool's rows, or on all. */
function capacityOf(table: Table, column: number, id: string, members: Member[]): number | undefined {
  const [first, ...later] = members.filter(({ capacity }) => capacity !== undefined);
  if (!first) table.fault(members[0].row, column, `no row gives the capacity of ${quote(id)}`);
  for (const { row, capacity } of later) {
    const message = `differs from the capacity of ${first.capacity} that row ${first.row.number} gives ${quote(id)}`;
    if (capacity !== first.capacity) table.fault(row, column, message, capacity);
  }
  return first?.capacity;
}

/** Taken for a pool of its own, a cell that names two would escape the limits of both. */
function suspectSeveral(table: Table, column: number, pools: Map<string, Member[]>): void {
  const names = [...pools.keys()];
  const known = new Set(names.map(nameKey));
  const isFamilyNameFirst = names.length > 1 && names.every((name) => name.includes(","));
  const doubtful: string[] = [];
  for (const [name, [{ row }]] of pools) {
    const parts = split(name, JOINING);
    if (parts.length < 2) continue;
    // "Elm, Jo and Oak, Al" has "Elm, Jo" in it.
    const runs = [...parts, ...parts.slice(1).map((part, at) => `${parts[at]}, ${part}`)].map(nameKey);
    if (PARTING.test(name) || runs.some((run) => run !== nameKey(name) && known.has(run))) {
      const fix = "keep one, or give the instance as JSON, whose `limits` may overlap";
      table.fault(row, column, `names several pools, but a table puts a place in one: ${fix}`, name);
    } else if (!isFamilyNameFirst || parts.length > 2) doubtful.push(name);
  }
  const message = `each of these may name several pools, but was taken as one: ${listOf(doubtful)}`;
  if (doubtful.length > 0) table.report.notice("look_alike", table.where(table.header, column), message);
}
