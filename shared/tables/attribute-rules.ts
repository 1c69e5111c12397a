/** Adds what `balance` and `notAlone` ask for to an instance. It may be unchecked JSON, whose faults `solve` names. */
import { GROUP } from "../instance/attributes.js";
import type { Instance, Limit } from "../instance/schema.js";
import { isObject, rowsOf, usesOfValues } from "../instance/unchecked.js";
import { Directory } from "../names/directory.js";
import { headerKey } from "../names/keys.js";
import { listOf, quote } from "../names/quote.js";
import {
  type AttributeRules,
  type Balanced,
  type Names,
  type NotAlone,
  parseBalance,
  parseNotAlone,
} from "./attribute-options.js";
import { type Overrides, optionName, refuseOption } from "./options.js";

/** The rules that the options state on the attributes of an instance's people. */
export function rulesOnAttributes(instance: Instance, options: Overrides): AttributeRules {
  if ((options.balance ?? options.notAlone) === undefined || !Array.isArray(instance.people))
    return { balance: [], notAlone: [] };
  const known = new Set<string>();
  for (const { group, attributes } of rowsOf(instance.people)) {
    if (group !== undefined) known.add(GROUP);
    if (isObject(attributes)) for (const name of Object.keys(attributes)) known.add(name);
  }
  const names: Names<string> = {
    hasExactly: (name) => known.has(name),
    find: (name) => {
      const alike = known.has(name) ? [name] : [...known].filter((other) => headerKey(other) === headerKey(name));
      return alike.length === 1 ? alike[0] : undefined;
    },
    refuse: (name, option) => {
      const others = known.size > 0 ? `people have ${listOf([...known])}` : "people have no `attributes`";
      return refuseOption(option, `nobody has the attribute ${quote(name)}; ${others}`);
    },
  };
  return { balance: parseBalance(options, names), notAlone: parseNotAlone(options, names) };
}

/** A rule on an attribute that the instance balances already takes the place of the instance's. */
export function withAttributeRules(given: Instance, rules: AttributeRules, options: Overrides): Instance {
  const { balance = [], limits = [] } = given;
  if (!Array.isArray(balance) || !Array.isArray(limits)) return given;
  const instance = { ...given };
  for (const rule of rules.balance) {
    const listed = instance.balance ?? [];
    const at = listed.findIndex((own) => own?.attribute === rule.attribute);
    if (rule.attribute === GROUP) Object.assign(instance, balanceOfGroups(rule, options));
    else instance.balance = at < 0 ? [...listed, rule] : listed.with(at, rule);
  }
  const added = new Map(rules.notAlone.map((rule) => limitOf(given, rule)).map((own) => [JSON.stringify(own), own]));
  if (added.size > 0) instance.limits = [...limits, ...added.values()];
  return instance;
}

/** The groups are balanced once, so a rule on them sets the instance's own measure and tolerance. */
function balanceOfGroups(rule: Balanced<string>, options: Overrides): Pick<Instance, "measure" | "tolerance"> {
  const { measure = options.measure ?? "proportional", tolerance = options.tolerance ?? "min" } = rule;
  if (measure === "mean") return refuseOption("balance", "names the groups, which are counted and have no mean");
  const refuseBeside = (option: "measure" | "tolerance"): never =>
    refuseOption("balance", `names the groups, and gives them another ${option} than ${optionName(option)} does`);
  // A form always sends a measure and a tolerance, so their defaults give way.
  if (![undefined, "max-min", measure].includes(options.measure)) refuseBeside("measure");
  if (![undefined, "min", tolerance].includes(options.tolerance)) refuseBeside("tolerance");
  return { measure, tolerance };
}

function limitOf({ people }: Instance, { attribute, value }: NotAlone<string>): Limit {
  const values = [...usesOfValues(rowsOf(people), attribute).keys()];
  const held = new Directory(values).find(value);
  if (held === undefined) {
    const others = values.length > 0 ? `; its values are ${listOf(values)}` : "";
    refuseOption("notAlone", `nobody's ${quote(attribute)} is ${quote(value)}${others}`);
  }
  return { who: Object.fromEntries([[attribute, values[held]]]), min: 2, orNone: true };
}
