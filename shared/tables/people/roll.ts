/** Who the people are: their ids, groups and counts. */
import { groupNotices } from "../../instance/notices.js";
import type { Person } from "../../instance/schema.js";
import { groupBy, nameKey } from "../../names/keys.js";
import { listOf } from "../../names/quote.js";
import { ATTRIBUTES_AND_TIES, ONE_GROUP } from "../options.js";
import { type Row, textAt } from "../sheet.js";
import { Numbers } from "../table/numbers.js";
import { Spellings } from "../table/spellings.js";
import type { Table } from "../table/table.js";
import { isPlaceholder } from "../words/vocabulary.js";
import type { PeopleColumns } from "./columns.js";
import { type Entries, noteCaseOfIds, oneRowPerId, oneRowPerPerson } from "./repeats.js";

/** The people, each with the row that counts for them: in a table with a row per choice, their first. */
export interface Roll extends Entries {
  people: Person[];
  groups: string[];
}

/** One of several columns may be blank, as a middle name is. */
export function partsOfId(table: Table, row: Row, columns: number[]): string[] {
  const filled = columns.filter((column) => textAt(row, column) !== "");
  return (filled.length > 0 ? filled : [columns[0]]).map((column) => table.name(row, column));
}

/** Each row's id. */
export function entriesOf(table: Table, columns: number[]): Entries {
  const joined = (row: Row): string => partsOfId(table, row, columns).join(" ");
  return { rows: table.rows, ids: table.rows.map(columns.length > 1 ? joined : (row) => table.name(row, columns[0])) };
}

export function readRoll(table: Table, columns: PeopleColumns, all: Entries, hasRowPerChoice: boolean): Roll {
  const { rows, ids, replaced } = hasRowPerChoice
    ? noteCaseOfIds(table, firstRows(table, columns, all))
    : oneRowPerPerson(table, columns.ids, oneRowPerId(table, columns.ids[0], all));
  const spellings = new Spellings();
  const numbers = new Numbers(table, [columns.count], table.options.decimal);
  const whyNeeded = `: ${ONE_GROUP}`;
  const people = rows.map((row, index): Person => {
    const group = columns.group === undefined ? undefined : spellings.count(table.name(row, columns.group, whyNeeded));
    const count = numbers.whole(row, columns.count, 1);
    if (group === undefined) return count === undefined ? { id: ids[index] } : { id: ids[index], count };
    return count === undefined ? { id: ids[index], group } : { id: ids[index], group, count };
  });

  const { commonest, uses } = spellings.settle(table, "group");
  if (commonest.size > 0)
    for (const person of people) person.group = commonest.get(String(person.group)) ?? person.group;
  table.report.add(groupNotices(uses));
  const blanks = [...uses.keys()].filter(isPlaceholder);
  const message = `${listOf(blanks)} may stand for a blank, but is balanced as a group like any other`;
  if (blanks.length > 0) table.report.notice("look_alike", table.where(table.header, columns.group), message);
  return { rows, ids, replaced, people, groups: [...uses.keys()] };
}

/** A person's later rows may leave their own columns blank, but not contradict the first. */
function firstRows(table: Table, columns: PeopleColumns, { rows, ids }: Entries): Entries {
  const { group, count, priority, pin, previous } = columns;
  const rules = ATTRIBUTES_AND_TIES.flatMap((option) => table.usedAs(option));
  const own = new Set([group, count, priority, pin, previous, ...rules].filter((at) => at !== undefined));
  const people = groupBy(rows.keys(), (index) => ids[index]);
  for (const [first, ...later] of people.values()) {
    for (const column of own) {
      const value = textAt(rows[first], column);
      for (const index of later) {
        const other = textAt(rows[index], column);
        if (other === value || other === "" || nameKey(other) === nameKey(value)) continue;
        table.fault(rows[index], column, `differs from the same person's row ${rows[first].number}`, other);
      }
    }
  }
  return { rows: [...people.values()].map(([first]) => rows[first]), ids: [...people.keys()] };
}
