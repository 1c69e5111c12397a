/** A column per rank, whose cells are places: `choice 1`, `choice 2`. The order comes from the headers or the option. */
import { groupBy, headerKey, nameKey } from "../../names/keys.js";
import { NONE, optionName } from "../options.js";
import { textAt } from "../sheet.js";
import { isNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { type HeaderRank, rankInWords, rankOfHeader } from "../words/ranks.js";
import { isBlankWord, tickIn } from "../words/vocabulary.js";
import type { Finder, Search } from "./layout.js";
import { readRanked } from "./ranked.js";

/** These headers are choices whatever their cells hold. */
const PLAIN = /^(choice|pref(erence)?)\d+$|^(\d+(st|nd|rd|th)?|first|second|third|\p{L}+th)(choice|preference)$/u;
const LONGEST_NAME_IN_WORDS = 12;

interface Choice {
  column: number;
  rank: number;
}

interface Candidate extends Choice, HeaderRank {
  isPlain: boolean;
}

export const findRankColumns: Finder = (search) => {
  const { table, places, named } = search;
  if (named.choiceColumns === NONE) return undefined;
  const choices = named.choiceColumns === undefined ? recognise(search) : fromOption(table, named.choiceColumns);
  if (choices.length === 0) return undefined;
  table.use(
    "choiceColumns",
    choices.map(({ column }) => column),
  );
  places.learn(choices.flatMap(({ column }) => table.sample(column)));
  return {
    about: "columns of choices",
    option: "choiceColumns",
    scale: "ranks",
    holes: choices.flatMap(({ column, rank }, index) =>
      rank > (choices[index - 1]?.rank ?? 0) + 1 ? [column - 1] : [],
    ),
    read: (rows) => {
      checkRanks(table, choices);
      return readRanked(table, rows, places, ({ cells }, choose) => {
        for (const { column, rank } of choices) choose(column, cells[column] ?? "", rank);
      });
    },
  };
};

function fromOption(table: Table, given: string): Choice[] {
  const columns = given.split("|").flatMap((name) => table.column(name.trim()) ?? []);
  return columns.map((column, index) => ({ column, rank: index + 1 }));
}

/** The unused columns whose headers give a rank. */
export function rankedHeaders(table: Table): Candidate[] {
  return table.unused().flatMap((column) => {
    const names = table.namesOf(column);
    const plain = names.find((name) => PLAIN.test(headerKey(name)));
    const ranks = (plain ? [headerKey(plain)] : names).flatMap((name) => rankOfHeader(name) ?? []);
    const rank = ranks.find(({ kind }) => kind === "stated") ?? ranks[0];
    return rank ? [{ ...rank, column, isPlain: plain !== undefined }] : [];
  });
}

/** The less a header says, the more its cells must show that they are places. */
function recognise(search: Search): Choice[] {
  const { table, places } = search;
  const candidates = rankedHeaders(table).filter((candidate) => mayHoldPlaces(search, candidate));
  const plain = candidates.filter(({ isPlain }) => isPlain);
  places.learn(plain.flatMap(({ column }) => table.sample(column)));
  const isPlace = placeTest(search, candidates, plain.length > 0);
  const holdsPlaces = ({ column }: Choice): boolean => table.holds(column, (cell) => isPlace(String(cell)));

  const stated = candidates.filter(({ kind, isPlain }) => kind === "stated" && !isPlain);
  const sure = [...plain, ...stated.filter(holdsPlaces)];
  const [ranks, stems] = [new Set(sure.map(({ rank }) => rank)), new Set(sure.map(({ stem }) => stem))];
  const needsNoProof = !places.isListed && !search.isSettled;
  const isLikely = ({ rank, stem }: Candidate): boolean =>
    !ranks.has(rank) && (stems.has(stem) || (needsNoProof && (plain.length === 0 || rank <= plain.length + 1)));
  const chosen = [...sure, ...stated.filter(isLikely)];

  const implied = candidates.filter(({ kind }) => kind !== "stated");
  const families = groupBy(implied, ({ kind, stem }) => (kind === "ordinal" ? undefined : stem));
  const fitting = [...families.values()].filter(
    (family) =>
      family.some(holdsPlaces) &&
      family.every((member) => holdsPlaces(member) || table.sample(member.column).length < 3 || needsNoProof) &&
      countsFromOne([...chosen, ...family]),
  );
  const all = [...chosen, ...(fitting.length === 1 ? fitting[0] : [])].sort((a, b) => a.rank - b.rank);
  const columns = all.map(({ column }) => column);
  if (plain.length === 0 && columns.every((column) => table.sample(column).length === 0)) return [];
  if (all.length > chosen.length) table.noteAssumed("the choices, best first,", "choiceColumns", columns);
  return all;
}

function mayHoldPlaces({ table, places }: Search, { column, kind, rank, isPlain }: Candidate): boolean {
  const header = table.headers[column];
  if (places.has(header)) return false;
  if (isPlain) return true;
  // Under "Project 1", with places that are numbers, a 2 may be a place or a rank.
  const couldBeScores = kind !== "stated" || (!places.isListed && table.options.matrix !== undefined);
  if (table.holds(column, isNumber)) return !(couldBeScores && (!places.isListed || places.has(String(rank))));
  const isOther = (text: string): boolean =>
    tickIn(text) !== undefined || rankInWords(text) !== undefined || text.split(" ").length > LONGEST_NAME_IN_WORDS;
  return !table.holds(column, (cell) => isOther(String(cell)) && !places.has(cell) && String(cell).length > 1);
}

/** With nothing else to go by, a place is a name that turns up under two ranks. */
function placeTest(
  { table, places, isSettled }: Search,
  candidates: Choice[],
  hasLearnt: boolean,
): (text: string) => boolean {
  if (places.isListed || isSettled || hasLearnt) return (text) => places.has(text);
  const names = candidates.flatMap(({ column }) => [
    ...new Set(table.sample(column).map((cell) => nameKey(String(cell)))),
  ]);
  const columnsByName = groupBy(names, (name) => name);
  return (text) => (columnsByName.get(nameKey(text))?.length ?? 0) > 1;
}

function countsFromOne(choices: Choice[]): boolean {
  const ranks = choices.map(({ rank }) => rank).sort((a, b) => a - b);
  return ranks.length > 1 && ranks.every((rank, index) => rank === index + 1);
}

/** A form with sections may ask for the same choice in each, of which a person fills one. */
function checkRanks(table: Table, choices: Choice[]): void {
  const byRank = groupBy(choices, ({ rank }) => rank);
  const isFilled = (text: string): boolean => text !== "" && !isBlankWord(text);
  for (const [rank, same] of byRank) {
    const isClash =
      same.length > 1 &&
      table.rows.some((row) => same.filter(({ column }) => isFilled(textAt(row, column))).length > 1);
    const fix = `name the choices in ${optionName("choiceColumns")}`;
    if (isClash) table.fault(table.header, same[1].column, `is a second column of choice ${rank}: ${fix}`);
  }
  const missing = [...byRank.keys()].findIndex((rank, index) => rank !== index + 1);
  if (missing < 0) return;
  const message = `no column was found for choice ${missing + 1}; if there is one, name them all in ${optionName("choiceColumns")}`;
  table.report.notice("doubtful_ranks", table.sheet.source, message);
}
