/** The columns that `balance` and `notAlone` name, as people's attributes. */
import { attributeOf, GROUP } from "../../instance/attributes.js";
import type { Instance } from "../../instance/schema.js";
import { usesOfValues } from "../../instance/unchecked.js";
import { listOf, quote, someOf } from "../../names/quote.js";
import { plural } from "../../wording/numbers.js";
import {
  type AttributeRules,
  type Balanced,
  type Names,
  type NotAlone,
  parseBalance,
  parseNotAlone,
} from "../attribute-options.js";
import { optionName, refuseOption } from "../options.js";
import type { Report } from "../report.js";
import { type Row, textAt } from "../sheet.js";
import { Numbers } from "../table/numbers.js";
import { Spellings } from "../table/spellings.js";
import type { Table } from "../table/table.js";
import { isPlaceholder } from "../words/vocabulary.js";
import type { Roll } from "./roll.js";

/** A column, or the groups in whichever column they turn out to be. */
export type AttributeColumn = number | typeof GROUP;

type Value = string | number | undefined;

function namesIn(table: Table, meansGroups: boolean): Names<AttributeColumn> {
  return {
    hasExactly: (name) => table.headers.includes(name),
    find: (name) => {
      if (name === GROUP && (meansGroups || !table.hasColumn(name))) return GROUP;
      return table.hasColumn(name) ? table.column(name) : undefined;
    },
    refuse: (name) => table.refuseUnknown(name),
  };
}

function columnsOf(rules: { attribute: AttributeColumn }[]): number[] {
  return [...new Set(rules.flatMap(({ attribute }) => (attribute === GROUP ? [] : attribute)))];
}

export function claimBalanced(table: Table): Balanced<AttributeColumn>[] {
  const rules = parseBalance(table.options, namesIn(table, false));
  table.setAside("balance", columnsOf(rules));
  return rules;
}

export function claimNotAlone(table: Table, hasGroups: boolean): NotAlone<AttributeColumn>[] {
  const rules = parseNotAlone(table.options, namesIn(table, hasGroups));
  table.setAside("notAlone", columnsOf(rules));
  return rules;
}

/** Gives the people of the roll their attributes. Returns the rules, by the attributes' names. */
export function readAttributes(
  table: Table,
  { balance, notAlone }: AttributeRules<AttributeColumn>,
  groupColumn: number | undefined,
  { rows, people }: Roll,
): AttributeRules {
  const columns = columnsOf([...balance, ...notAlone]).filter((column) => column !== groupColumn);
  const means = columnsOf(balance.filter(({ measure }) => measure === "mean"));
  const numbers = new Numbers(table, means, table.options.decimal);
  const read = columns.map((column) => {
    const values = means.includes(column)
      ? rows.map((row) => numbers.decimal(row, column))
      : readValues(table, rows, column);
    checkBlanks(table, rows, column, values, columnsOf(balance).includes(column));
    return { name: nameOf(table, column), values };
  });
  for (let index = 0; index < people.length && read.length > 0; index++) {
    const own = read.filter(({ values }) => values[index] !== undefined);
    if (own.length === 0) continue;
    people[index].attributes = Object.fromEntries(own.map(({ name, values }) => [name, values[index] ?? null]));
  }

  const named = <Rule extends { attribute: AttributeColumn }>(rule: Rule): Rule & { attribute: string } => {
    const { attribute } = rule;
    if (attribute === GROUP && groupColumn === undefined) table.refuseUnknown(GROUP);
    return { ...rule, attribute: attribute === GROUP || attribute === groupColumn ? GROUP : nameOf(table, attribute) };
  };
  const rules: AttributeRules = { balance: balance.map(named), notAlone: notAlone.map(named) };
  if (rules.balance.filter(({ attribute }) => attribute === GROUP).length > 1)
    refuseOption("balance", "names the groups twice");
  return rules;
}

/** The column's header. No attribute may be called `group`, so that one gets a capital. */
function nameOf(table: Table, column: number): string {
  const label = table.label(column);
  if (label !== GROUP) return label;
  return table.headers.includes("Group") ? `column ${column + 1}` : "Group";
}

function readValues(table: Table, rows: Row[], column: number): Value[] {
  const spellings = new Spellings();
  const firsts = rows.map((row) => {
    const text = textAt(row, column);
    if (text === "") return undefined;
    return isPlaceholder(text) ? table.takeAsBlank(row, column, text) : spellings.count(table.name(row, column));
  });
  const { commonest } = spellings.settle(table, `value of ${quote(table.label(column))}`);
  return firsts.map((first) => first && (commonest.get(first) ?? first));
}

function checkBlanks(table: Table, rows: Row[], column: number, values: Value[], isBalanced: boolean): void {
  const blank = rows.filter((_, index) => values[index] === undefined);
  if (table.sample(column).length === 0 && blank.length === rows.length) {
    table.fault(table.header, column, `has no values, but ${optionName(isBalanced ? "balance" : "notAlone")} names it`);
  } else if (blank.length > 0) {
    const which = `${plural(blank.length, "row")} of ${rows.length} (${someOf(blank, ({ number }) => `row ${number}`)})`;
    const message = `has no value in ${which}, and whoever has none is not counted for it`;
    table.report.notice("no_value", table.where(table.header, column), message);
  }
}

export function readBackAttributes({ people, balance = [], limits = [] }: Instance, report: Report): void {
  for (const { attribute, measure = "proportional", tolerance = "min" } of balance) {
    const within = tolerance === "min" ? "as closely as can be" : `to within ${tolerance}`;
    const holder = people.find((person) => attributeOf(person, attribute) !== undefined) ?? people[0];
    report.readBack(
      measure === "mean"
        ? `The mean of ${quote(attribute)} is levelled ${within}; ${quote(String(holder.id))} has ${attributeOf(holder, attribute)}`
        : `${quote(attribute)} is balanced (${measure}) ${within}; its values are ${listOf([...usesOfValues(people, attribute).keys()])}`,
    );
  }
  for (const [attribute, value] of limits.flatMap(({ who = {} }) => Object.entries(who)))
    report.readBack(`No place has just one person whose ${quote(attribute)} is ${quote(String(value))}`);
}
