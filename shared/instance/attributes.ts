/** Reads people's attributes, as far as a rule names them. The others play no part, and are only counted. */
import { ExactSum } from "../exact-sum.js";
import { LIMITS } from "../limits.js";
import type { CompactBalance } from "./compact.js";
import { type Numbering, type Report, text } from "./numbering.js";
import type { Balance, Person, PlacedInstance } from "./schema.js";
import { isStandIn, refuseOver } from "./shape.js";

/** In a rule, this name stands for the person's group. */
export const GROUP = "group";

/** Names such as "constructor" are attributes like any other. */
export function attributeOf({ group, attributes }: Person, name: string): string | number | undefined {
  if (name === GROUP) return group;
  return (attributes && Object.hasOwn(attributes, name) ? attributes[name] : undefined) ?? undefined;
}

/** Returns the names of all attributes that somebody has. */
export function checkAttributes({ people }: PlacedInstance, report: Report): Set<string> {
  const names = new Set<string>();
  for (let person = 0; person < people.length; person++) {
    const { attributes } = people[person];
    if (!attributes) continue;
    for (const name of Object.keys(attributes)) {
      const value = attributes[name];
      const path = (): PropertyKey[] => ["people", person, "attributes", name];
      if (name === GROUP) report(path(), "is not allowed as a name: give it as the person's group", value);
      // zod passes over this key.
      else if (name === "__proto__" && typeof value !== "string" && !Number.isFinite(value ?? 0))
        report(path(), "expected text or a number", value);
      else if (value !== null && value !== undefined) names.add(name);
    }
    refuseOver(LIMITS.attributes, names.size, "people", "different attributes");
  }
  return names;
}

/** Returns the rules, and for each the names of its values. */
export function readBalance(
  { people, balance = [] }: PlacedInstance,
  known: Set<string>,
  report: Report,
): { balance: CompactBalance[]; values: string[][] } {
  const seen = new Set<string>();
  const read = balance.flatMap((rule, index) => {
    if (isStandIn(rule)) return [];
    const { attribute, measure = "proportional", tolerance = "min" } = rule;
    const refuse = (message: string): never[] => {
      report(["balance", index, "attribute"], message, attribute);
      return [];
    };
    if (attribute === GROUP) return refuse("is balanced by the instance's own measure and tolerance");
    if (seen.has(attribute)) return refuse("is listed twice");
    seen.add(attribute);
    if (!known.has(attribute)) return people.some(isStandIn) ? [] : refuse("is not an attribute that anybody has");
    if (measure !== "mean" && tolerance !== "min" && !Number.isInteger(tolerance))
      report(["balance", index, "tolerance"], `expected a whole number for the ${measure} measure`, tolerance);
    return measure === "mean" ? readNumbers(people, rule, report) : readValues(people, { ...rule, measure });
  });
  return { balance: read.map(({ rule }) => rule), values: read.map(({ values }) => values) };
}

interface Read {
  rule: CompactBalance;
  values: string[];
}

function readValues(people: Person[], { attribute, measure, tolerance = "min" }: Balance & CompactMeasure): Read {
  const values: Numbering = new Map();
  const value = new Float64Array(people.length).fill(Number.NaN);
  for (let person = 0; person < people.length; person++) {
    const own = attributeOf(people[person], attribute);
    if (own === undefined) continue;
    value[person] = values.get(text(own)) ?? values.size;
    if (value[person] < values.size) continue;
    values.set(text(own), values.size);
    refuseOver(LIMITS.values, values.size, "balance", `different values of ${attribute}, unless its measure is mean,`);
  }
  return { rule: { attribute, measure, tolerance, value, valueCount: values.size }, values: [...values.keys()] };
}

type CompactMeasure = Pick<CompactBalance, "measure">;

function readNumbers(people: Person[], { attribute, tolerance = "min" }: Balance, report: Report): Read {
  const value = new Float64Array(people.length).fill(Number.NaN);
  for (let person = 0; person < people.length; person++) {
    const own = attributeOf(people[person], attribute);
    if (typeof own === "number" && Math.abs(own) <= LIMITS.cost) value[person] = own;
    else if (own !== undefined) {
      const expected = typeof own === "number" ? `a number of at most ${LIMITS.cost.toExponential()}` : "a number";
      report(["people", person, "attributes", attribute], `expected ${expected}, since its mean is balanced`, own);
    }
  }
  const scale = scaleOf(value, people);
  return { rule: { attribute, measure: "mean", tolerance, value, valueCount: 1, scale }, values: [] };
}

/** The sums are exact, so that the order of the people plays no part. */
function scaleOf(value: Float64Array, people: Person[]): CompactBalance["scale"] {
  const average = (of: (value: number) => number): number => {
    const sum = new ExactSum();
    let counted = 0;
    for (let person = 0; person < value.length; person++) {
      if (Number.isNaN(value[person])) continue;
      const { count = 1 } = people[person];
      sum.add(of(value[person]), count);
      counted += count;
    }
    return sum.value / (counted || 1);
  };
  const first = value.find((own) => !Number.isNaN(own)) ?? 0;
  if (value.every((own) => own === first || Number.isNaN(own))) return { mean: first, step: 1 };
  const mean = average((own) => own);
  const deviation = Math.sqrt(average((own) => (own - mean) ** 2));
  return { mean, step: deviation > 0 ? Number(`1e${Math.floor(Math.log10(deviation) + 1e-9) - 1}`) : 1 };
}
