/** Gives people their `previous` places, from a column of their table or from an earlier result. */
import type { Person } from "../../instance/schema.js";
import { Directory } from "../../names/directory.js";
import { groupBy } from "../../names/keys.js";
import { listOf, quote, someOf } from "../../names/quote.js";
import type { Assignment } from "../../result.js";
import { plural } from "../../wording/numbers.js";
import { optionName } from "../options.js";
import type { Roll } from "../people/roll.js";
import type { Report } from "../report.js";
import { textAt } from "../sheet.js";
import type { Table } from "../table/table.js";
import { isBlankWord } from "../words/vocabulary.js";
import { whyNoOnePlace } from "./one-place.js";
import { type KnownPlaces, PreviousPlaces } from "./places.js";
import type { EarlierResult } from "./result.js";

const FIX = `give each part a row of its own, with its place as \`previous\` in JSON or in a ${optionName("previousColumn")}`;

export function recallFromColumn(table: Table, column: number, { rows, people }: Roll, places: KnownPlaces): void {
  const previous = new PreviousPlaces(places);
  for (const [index, row] of rows.entries()) {
    if (textAt(row, column) === "") continue;
    const text = table.name(row, column);
    if (isBlankWord(text) && places.find(text) === undefined) table.takeAsBlank(row, column, text);
    else people[index].previous = previous.idOf(row.cells[column]);
  }
  previous.noteGone(table.report, table.where(table.header, column));
  readBackPrevious(people, table.report);
}

/** Those who are new, or were unplaced, have no previous place, whatever the instance said. */
export function recallFromResult(earlier: EarlierResult, people: Person[], places: KnownPlaces, report: Report): void {
  const seats = seatsOfPeople(earlier, people, report);
  const previous = new PreviousPlaces(places);
  for (const [index, person] of people.entries()) {
    const own = seats[index];
    if (!own) {
      if (person.previous !== undefined) person.previous = undefined;
      continue;
    }
    const ids = [...new Set(own.map(({ place }) => previous.idOf(place)))];
    const seated = own.reduce((sum, { count = 1 }) => sum + count, 0);
    const why = whyNoOnePlace(person, ids, seated, FIX);
    if (why) report.fault(earlier.file, why);
    person.previous = ids[0];
  }
  previous.noteGone(report, earlier.file);
  readBackPrevious(people, report);
}

/** Each person's assignments. An id that is spelt otherwise counts only for someone whom no id names exactly. */
function seatsOfPeople(earlier: EarlierResult, people: Person[], report: Report): (Assignment[] | undefined)[] {
  const { file, assignments } = earlier;
  const ids = people.map(({ id }) => String(id));
  const byId = groupBy(assignments, ({ person }) => person);
  const seats = ids.map((id) => byId.get(id));
  for (const id of ids) byId.delete(id);

  const directory = new Directory(byId.size > 0 ? ids : []);
  const claims = groupBy(byId.keys(), (id) => directory.find(id));
  const joined: string[] = [];
  for (const [index, [id, ...others]] of claims) {
    if (index === undefined || seats[index] || others.length > 0) continue;
    seats[index] = byId.get(id);
    byId.delete(id);
    joined.push(`${quote(id)} as ${quote(ids[index])}`);
  }
  if (joined.length > 0) report.notice("merged_spellings", file, `ids were taken as one: ${someOf(joined, String)}`);

  const gone = [...byId.keys()];
  if (seats.every((own) => own === undefined)) {
    const found = gone.length > 0 ? `: it has ${listOf(gone, 3)}, and they are ${listOf(ids, 3)}` : "";
    report.fault(file, `gives a place to none of these people${found}`);
  } else if (gone.length > 0)
    report.notice("gone", file, `these people are gone, and were passed over: ${listOf(gone)}`);
  return seats;
}

function readBackPrevious(people: Person[], report: Report): void {
  const known = people.filter(({ previous }) => previous !== undefined);
  if (known.length === 0) return;
  const example = `${quote(String(known[0].id))} was at ${quote(String(known[0].previous))}`;
  report.readBack(`${example}; ${known.length} of ${plural(people.length, "row")} have a previous place`);
}
