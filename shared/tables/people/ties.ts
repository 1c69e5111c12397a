/** Who must be together or apart, and who are friends: by the people whom a cell names, or by a label that people share. */
import type { Instance } from "../../instance/schema.js";
import { LIMITS } from "../../limits.js";
import { groupBy } from "../../names/keys.js";
import { describeLookAlikes } from "../../names/look-alikes.js";
import { listOf, quote, someOf } from "../../names/quote.js";
import { plural } from "../../wording/numbers.js";
import { optionName, type TieColumn } from "../options.js";
import { textAt } from "../sheet.js";
import { Spellings } from "../table/spellings.js";
import type { Table } from "../table/table.js";
import { meansNobody } from "../words/vocabulary.js";
import { PeopleNames } from "./names.js";
import type { Roll } from "./roll.js";

type Tie = "together" | "apart";
/** Each person's label in one column. */
type Labels = (string | undefined)[];

const ONE_PERSON = "a row with a count above 1 cannot be together with, apart from or a friend of anyone";

/** Gives the people of the roll their friends. Returns the sets. */
export function readTies(table: Table, idColumns: number[], roll: Roll): Pick<Instance, Tie> {
  let names: PeopleNames | undefined;
  const namedIn = (option: TieColumn): number[][] => {
    if (table.usedAs(option).length === 0) return [];
    names ??= new PeopleNames(table, idColumns, roll);
    return readNamed(table, option, roll, names);
  };
  const [together, apart] = (["together", "apart"] as const).map((tie) =>
    readSets(table, tie, roll, namedIn(`${tie}Column`)),
  );
  giveFriends(table, roll, namedIn("friendsColumn"));
  return { ...(together.length > 0 && { together }), ...(apart.length > 0 && { apart }) };
}

/** For each person, the others whom their cells name. */
function readNamed(table: Table, option: TieColumn, { rows, people }: Roll, names: PeopleNames): number[][] {
  const columns = table.usedAs(option);
  const isSeveral = (person: number): boolean => (people[person].count ?? 1) > 1;
  const selves = new Set<number>();
  const named = rows.map((row, person) => {
    const others = new Set<number>();
    for (const column of columns) {
      const own = names.in(row, column);
      if (own.length > 0 && isSeveral(person))
        table.fault(row, column, `is filled, but ${ONE_PERSON}`, row.cells[column]);
      for (const other of own) {
        if (other === person) selves.add(row.number);
        else if (!isSeveral(other)) others.add(other);
        else table.fault(row, column, `names row ${rows[other].number}, but ${ONE_PERSON}`, people[other].id);
      }
    }
    return [...others];
  });
  const where = `${table.sheet.source}, ${optionName(option)}`;
  const message = `people's own names were skipped, in ${someOf([...selves], (number) => `row ${number}`)}`;
  if (selves.size > 0) table.report.notice("named_self", where, message);
  if (named.every(({ length }) => length === 0))
    table.report.notice("idle_rule", where, "has no effect, since nobody names anyone else");
  return named;
}

/** A set for each label that people share, and a pair for each person named, unless a set has the two already. */
function readSets(table: Table, tie: Tie, roll: Roll, named: number[][]): string[][] {
  const sets = new Map<string, number[]>();
  const labellings = table.usedAs(`${tie}By`).map((column) => {
    const labels = readLabels(table, column, roll);
    for (const set of setsByLabel(table, column, labels)) sets.set(set.join(), set);
    return labels;
  });
  for (const [person, others] of named.entries()) {
    for (const other of others) {
      const key = `${Math.min(person, other)},${Math.max(person, other)}`;
      const shareLabel = labellings.some((labels) => labels[person] !== undefined && labels[person] === labels[other]);
      if (!shareLabel && !sets.has(key)) sets.set(key, [person, other]);
    }
  }
  const ids = [...sets.values()].map((set) => set.map((person) => roll.ids[person]));
  if (ids.length > 0)
    table.report.readBack(`${listOf(ids[0])} must be ${tie}; ${plural(ids.length, "such set")} in all`);
  return ids;
}

function readLabels(table: Table, column: number, { rows, people }: Roll): Labels {
  const spellings = new Spellings();
  const labels = rows.map((row, person) => {
    const text = textAt(row, column);
    if (text === "") return undefined;
    if (meansNobody(text)) return table.takeAsBlank(row, column, text);
    if ((people[person].count ?? 1) > 1) table.fault(row, column, `is filled, but ${ONE_PERSON}`, text);
    return spellings.count(table.name(row, column));
  });
  const alike = describeLookAlikes(spellings.settle(table, `label in ${quote(table.label(column))}`).uses);
  const message = `these labels look alike, but were taken as different: ${alike}; if they are one, spell it one way`;
  if (alike !== undefined) table.report.notice("look_alike", table.where(table.header, column), message);
  return labels;
}

function setsByLabel(table: Table, column: number, labels: Labels): number[][] {
  const shared = [...groupBy(labels.keys(), (person) => labels[person])].filter(
    ([label, set]) => label !== undefined && set.length > 1,
  );
  for (const [label, { length }] of shared) {
    const message = `${length} people share a label, but a set may have at most ${LIMITS.setSize}`;
    if (length > LIMITS.setSize) table.fault(table.header, column, message, label);
  }
  if (shared.length === 0)
    table.report.notice("idle_rule", table.where(table.header, column), "has no effect, since no two share a label");
  return shared.map(([, set]) => set);
}

function giveFriends(table: Table, { rows, ids, people }: Roll, named: number[][]): void {
  const naming = [...named.keys()].filter((person) => named[person].length > 0);
  for (const person of naming) {
    const { length } = named[person];
    if (length > LIMITS.friends)
      table.fault(rows[person], undefined, `names ${length} friends, but at most ${LIMITS.friends} are allowed`);
    people[person].friends = named[person].map((friend) => ids[friend]);
  }
  if (naming.length === 0) return;
  const friends = someOf(named[naming[0]], (friend) => quote(ids[friend]), " or ");
  const all = `${naming.length} of ${plural(people.length, "row")} name friends`;
  table.report.readBack(`${quote(ids[naming[0]])} would like to be with ${friends}; ${all}`);
}
