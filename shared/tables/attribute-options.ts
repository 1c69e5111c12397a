/** The text of `balance` and `notAlone`. A name may itself hold `:` or `=`, so it takes the names to part the text. */

import { BALANCE_MEASURES, type Balance } from "../instance/schema.js";
import { quote } from "../names/quote.js";
import { partBalance } from "./balance-text.js";
import { eachOf, type Overrides, refuseOption } from "./options.js";

/** What the options may name: a table's columns, or the attributes of an instance's people. */
export interface Names<Key> {
  /** Whether something is so called, to the letter. */
  hasExactly(name: string): boolean;
  find(name: string): Key | undefined;
  /** Throws the error for a name that nothing has. */
  refuse(name: string, option: "balance" | "notAlone"): never;
}

export type Balanced<Key> = Omit<Balance, "attribute"> & { attribute: Key };

export interface NotAlone<Key> {
  attribute: Key;
  value: string;
}

export interface AttributeRules<Key = string> {
  balance: Balanced<Key>[];
  notAlone: NotAlone<Key>[];
}

type Cut = [before: string, after: string];

const MOST_CUTS = 20;

/** All that the options could be naming, for when the names are not known yet. */
export function possibleNames({ balance, notAlone }: Overrides): string[] {
  return [
    ...eachOf(balance).map((text) => partBalance(text).name),
    ...eachOf(notAlone).flatMap((text) => cutsAt("=", text).map(([name]) => name)),
  ];
}

export function parseBalance<Key>({ balance }: Overrides, names: Names<Key>): Balanced<Key>[] {
  const rules = new Map<Key, Balanced<Key>>();
  for (const text of new Set(eachOf(balance))) {
    const { name, word, amount } = partBalance(text, names.hasExactly(text));
    const attribute = names.find(name.trim()) ?? refuseUnknown(name, names);
    const measure = BALANCE_MEASURES.find((known) => known === word?.toLowerCase());
    if (rules.has(attribute)) refuseOption("balance", `names ${quote(name)} twice`);
    rules.set(attribute, {
      attribute,
      ...(measure && { measure }),
      ...(amount !== undefined && { tolerance: toleranceIn(text, amount.trim(), measure === "mean") }),
    });
  }
  return [...rules.values()];
}

function refuseUnknown<Key>(text: string, names: Names<Key>): never {
  const cut = cutAfterName(":", text, names);
  if (!cut) return names.refuse(text, "balance");
  const form = `write COLUMN:MEASURE or COLUMN:MEASURE:TOLERANCE, with one of ${BALANCE_MEASURES.join(", ")}`;
  return refuseOption("balance", `${quote(text)} has no measure after ${quote(cut[0])}: ${form}`);
}

function toleranceIn(text: string, amount: string, isMean: boolean): number | "min" {
  if (amount.toLowerCase() === "min") return "min";
  const tolerance = Number(amount.replace(",", "."));
  // "1,000" could be one or a thousand.
  if ((isMean ? /^(\d+|\d*\.\d+|\d+,\d\d?)$/ : /^\d{1,15}$/).test(amount) && tolerance < Infinity) return tolerance;
  const expected = isMean ? "a number, 0 or more, such as 0.5" : "a whole number, 0 or more";
  return refuseOption("balance", `the tolerance in ${quote(text)} must be ${expected}, or min`);
}

export function parseNotAlone<Key>({ notAlone }: Overrides, names: Names<Key>): NotAlone<Key>[] {
  return eachOf(notAlone).map((text) => {
    const [name, value] = cutAfterName("=", text, names) ?? cutsAt("=", text)[0] ?? [];
    if (!name || !value) refuseOption("notAlone", `expected COLUMN=VALUE, such as gender=F, and not ${quote(text)}`);
    return { attribute: names.find(name) ?? names.refuse(name, "notAlone"), value };
  });
}

/** The text before and after each such sign in it. */
function cutsAt(sign: string, text: string): Cut[] {
  return [...text.matchAll(new RegExp(sign, "g"))]
    .slice(0, MOST_CUTS)
    .map(({ index }) => [text.slice(0, index).trim(), text.slice(index + 1).trim()]);
}

function cutAfterName<Key>(sign: string, text: string, names: Names<Key>): Cut | undefined {
  const cuts = cutsAt(sign, text).filter(([name]) => name !== "");
  return cuts.find(([name]) => names.hasExactly(name)) ?? cuts.find(([name]) => names.find(name) !== undefined);
}
