/** An instance's rules as plain sentences, for its owner to check before a run and to cite after it. */
import type { Balance, Instance, Limit, Person, Place } from "../instance/schema.js";
import { teamCount } from "../instance/teams.js";
import { listOf, quote } from "../names/quote.js";
import { MEASURE_WORDS } from "./measures.js";
import { count, headcount, plural } from "./numbers.js";

const ENTRIES_TOLD = 12;
const NAMES_TOLD = 5;

type Sentence = string | false | undefined;

const people = (number: number): string => plural(number, "person", "people");

export function describeRules(instance: Instance): string[] {
  const { balance = [], limits = [] } = instance;
  return [
    ...seatRules(instance),
    ...placeRules(instance.places ?? []),
    groupRule(instance),
    ...firstOf(balance, balanceRule, "balanced attribute"),
    ...firstOf(limits, describeLimit, "limit"),
    ...tieRules(instance),
    ...wishRules(instance),
  ].flatMap((sentence) => (sentence ? `${sentence}.` : []));
}

function firstOf<Entry>(entries: Entry[], describe: (entry: Entry) => string, noun: string): Sentence[] {
  const more = entries.length - ENTRIES_TOLD;
  return [...entries.slice(0, ENTRIES_TOLD).map(describe), more > 0 && `And ${plural(more, `more ${noun}`)}`];
}

function seatRules({ people: rows, places = [], teams, evenSizes = !!teams, allowUnplaced }: Instance): Sentence[] {
  const seats = places.reduce((sum, { capacity = Infinity }) => sum + capacity, 0);
  const capped = places.filter(({ capacity }) => capacity !== undefined).length;
  const room =
    seats < Infinity ? plural(seats, "seat") : `a capacity at ${capped === 0 ? "none" : count(capped)} of them`;
  const where = teams ? plural(teamCount(teams, rows), "team") : `${plural(places.length, "place")}, with ${room}`;
  const order = rows.some(({ unplacedCost }) => unplacedCost) ? ", and some count for more than others" : "";
  return [
    `${people(headcount(rows))} for ${where}`,
    allowUnplaced ? `As few as can be are left without a place${order}` : "Everyone must get a place",
    evenSizes && "Sizes are as even as can be",
  ];
}

function placeRules(places: Place[]): Sentence[] {
  const those = (has: (place: Place) => unknown, one: string, many = one): Sentence => {
    const found = places.filter(has).length;
    return found > 0 && plural(found, `place ${one}`, `places ${many}`);
  };
  return [
    those(({ minSize }) => minSize, "has a minimum size", "have a minimum size"),
    those(({ optional }) => optional, "may stay empty"),
    those(({ quotas = {} }) => Object.keys(quotas).length, "has quotas for groups", "have quotas for groups"),
    those(({ tolerance }) => tolerance !== undefined, "has its own tolerance", "have their own tolerance"),
  ];
}

function groupRule({ groups, people: rows, measure = "max-min", tolerance }: Instance): Sentence {
  const names = [...new Set((groups ?? rows.flatMap(({ group }) => group ?? [])).map(String))].sort();
  return names.length > 0 && `The groups (${listOf(names, NAMES_TOLD)}) are balanced ${how({ measure, tolerance })}`;
}

function balanceRule(rule: Balance): string {
  return `${quote(rule.attribute)} is balanced ${how(rule)}`;
}

function how({ measure = "proportional", tolerance = "min" }: Omit<Balance, "attribute">): string {
  const within = tolerance === "min" ? "the smallest tolerance possible" : `a tolerance of ${count(tolerance)}`;
  return `with ${within}: ${MEASURE_WORDS[measure].name.toLowerCase()} (${measure})`;
}

export function describeLimit({ id, who = {}, places, min, max, orNone, pooled }: Limit): string {
  const named = places && listOf(places.map(String), NAMES_TOLD);
  const several = pooled ? `${named ?? "All places"} together take` : `Each ${named ? `of ${named}` : "place"} takes`;
  const bounds = [min && `at least ${count(min)}`, max !== undefined && `at most ${count(max)}`].filter(Boolean);
  const whose = Object.entries(who).map(([name, value]) => `whose ${quote(name)} is ${quote(String(value))}`);
  const parts = [
    id !== undefined && `${id}:`,
    places?.length === 1 ? `${named} takes` : several,
    bounds.join(" and ") || "any number",
    whose.join(" and "),
  ];
  return parts.filter(Boolean).join(" ") + (orNone ? ", or none" : "");
}

function tieRules({ together = [], apart = [], people: rows }: Instance): Sentence[] {
  const sets = ({ length }: unknown[], tie: string): Sentence =>
    length > 0 && `${plural(length, "set")} of people must be ${tie}`;
  const naming = rows.filter(({ friends }) => friends?.length).length;
  return [
    sets(together, "together"),
    sets(apart, "apart"),
    naming > 0 && `${people(naming)} named friends, and as many as can be are with one`,
  ];
}

function wishRules({ people: rows, worstCost }: Instance): Sentence[] {
  const those = (has: (person: Person) => unknown): number => headcount(rows.filter(has));
  const placedBefore = those(({ previous }) => previous !== undefined);
  return [
    those(({ eligible }) => eligible) > 0 && "Nobody goes to a place that is not on their list",
    worstCost === "min" && "The worst rank or cost that anyone gets is as good as can be",
    typeof worstCost === "number" && `Nobody gets a rank or cost above ${count(worstCost)}`,
    placedBefore > 0 && `${people(placedBefore)} had a place before, and as few as can be are moved`,
    those(({ costs }) => costs) > 0 && "Within these rules, choices are met as well as can be",
  ];
}
