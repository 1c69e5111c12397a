import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { describeLookAlikes } from "../names/look-alikes.js";
import { quote, someOf } from "../names/quote.js";
import { boundNotices, type Notice } from "../notices.js";
import { attributeOf, checkAttributes, GROUP } from "./attributes.js";
import type { Instance, Person } from "./schema.js";
import { Selections, type Who } from "./selections.js";
import { isObject, isValue, rowsOf, usesOfValues } from "./unchecked.js";

/** With a leading zero it is a code. */
const NUMBER = /^[+-]?(0|[1-9]\d*)([.,]\d+)?$/;
/** The part of an attribute's values that must be numbers, since a few may say "absent". */
const MOSTLY = 0.8;
/** Whole numbers that span no more than so many, such as 0 and 1 or the years 7 to 11, are taken for codes. */
const MOST_CODES = 5;
const GLANCED_AT = 100;

/** What looks like a slip in an instance. Whatever is not valid in it is passed over: `solve` names that. */
export function noticesOf(instance: Instance): Notice[] {
  if (!isObject(instance)) return [];
  const people = rowsOf(instance.people);
  const uses = usesOfValues(people, GROUP);
  const declared = Array.isArray(instance.groups) ? instance.groups.filter(isValue).map(String) : [];
  for (const group of declared) uses.set(group, uses.get(group) ?? 0);
  return boundNotices([...groupNotices(uses), ...balanceNotices(instance), ...whoNotices(instance, people)]);
}

/** `uses` counts the rows of each group. */
export function groupNotices(uses: Map<string, number>): Notice[] {
  return lookAlikes("groups", "groups", uses);
}

function lookAlikes(these: string, kind: string, uses: Map<string, number>): Notice[] {
  const alike = describeLookAlikes(uses);
  if (alike === undefined) return [];
  const message = `These ${these} look alike, but are balanced as different ${kind}: ${alike}. If they are one, spell it one way.`;
  return boundNotices([{ code: "look_alike", message }]);
}

/** For the attributes whose values are counted. */
export function balanceNotices({ balance, people }: Instance): Notice[] {
  const counted = rowsOf(balance)
    .slice(0, LIMITS.balance)
    .filter(({ attribute, measure }) => typeof attribute === "string" && measure !== "mean");
  const rows = counted.length > 0 ? rowsOf(people) : [];
  return counted.flatMap(({ attribute }) => {
    const uses = usesOfValues(rows, attribute);
    const [name, values] = [quote(attribute), [...uses.keys()]];
    const notices = lookAlikes(`values of ${name}`, "values", uses);
    if (values.length === 1) {
      const message = `Balancing ${name} has no effect, since all who have it have ${quote(values[0])}. To spread them out, give the others a value too, such as "no".`;
      notices.push({ code: "idle_rule", message });
    } else if (areAmounts(values)) {
      const message = `${name} holds numbers, and each of its ${values.length} values is balanced as a kind of its own. To level their average instead, give it the measure mean: --balance ${quote(`${attribute}:mean`)}.`;
      notices.push({ code: "doubtful_measure", message });
    }
    return notices;
  });
}

function areAmounts(values: string[]): boolean {
  const numbers = values.filter((value) => NUMBER.test(value)).map((value) => Number(value.replace(",", ".")));
  if (numbers.length === 0 || numbers.length < MOSTLY * values.length) return false;
  const least = numbers.reduce((a, b) => Math.min(a, b));
  return numbers.some((number) => !Number.isInteger(number) || number >= least + MOST_CODES);
}

function whoNotices({ limits, groups }: Instance, people: Person[]): Notice[] {
  // One of the first few people usually matches, which spares a pass over all.
  const first = people.slice(0, GLANCED_AT);
  const isMatched = (who: Who): boolean =>
    first.some((person) => Object.entries(who).every(([name, value]) => attributeOf(person, name) === value));
  const whos = (Array.isArray(limits) ? limits : []).flatMap((limit, index) => {
    const who = limit?.who;
    return isObject(who) && Object.values(who).every(isValue) && !isMatched(who) ? { who, index } : [];
  });
  if (whos.length === 0) return [];
  const isPlain = ({ group, attributes }: Person): boolean =>
    [group, ...Object.values(attributes ?? {})].every((value) => isValue(value ?? ""));
  const instance = { places: [], groups, people: people.filter(isPlain) };
  let isValid = instance.people.length === people.length;
  const report = (): void => {
    isValid = false;
  };
  try {
    const selections = new Selections(instance, checkAttributes(instance, report), report);
    const idle = whos.filter(({ who }) => selections.lists[selections.add(who, []) ?? -1]?.length === 0);
    const which = someOf(idle, ({ who, index }) => `limits[${index}] (${describeWho(who)})`);
    const message = `These limits count nobody, since nobody matches their who: ${which}.`;
    return isValid && idle.length > 0 ? [{ code: "idle_rule", message }] : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function describeWho(who: Who): string {
  return someOf(Object.entries(who), ([name, value]) => `${quote(name)} is ${quote(String(value))}`, " and ");
}
