/** The user's own table of people, with where each one goes. */
import { rankOf } from "../../instance/pins.js";
import type { Instance, Person } from "../../instance/schema.js";
import { withPlaces } from "../../instance/teams.js";
import { groupBy, headerKey } from "../../names/keys.js";
import type { Result } from "../../result.js";
import type { PeopleSheet, Source } from "../../source.js";
import type { Cell } from "../sheet.js";
import { ADDED, addedPairAt, EARLIER } from "./added-columns.js";

/** An instance, and the source that it has if it came from tables or from a rerun. */
export interface Allocated {
  instance: Instance;
  source?: Source;
}

type Seat = { place?: string; count?: number };

/** The header first. A row whose people were parted comes once for each place, with the count that goes there. */
export function peopleRows(
  { instance, source }: Allocated,
  result: Pick<Result, "assignments" | "unplaced">,
): Cell[][] {
  const sheet = source?.sheet ?? sheetOfInstance(instance.people);
  const placeIds = withPlaces(instance).places.map(({ id }) => String(id));
  const people = new Map(instance.people.map((person) => [String(person.id), person]));
  const pins = new Map(source?.pins.map((pin) => [pin.person, pin]));
  const seats = groupBy([...(result.assignments ?? []), ...(result.unplaced ?? [])], ({ person }) => person);

  const choiceOf = (id: string, place: string): Cell => {
    const pin = pins.get(id);
    return rankOf(pin ?? people.get(id) ?? {}, place, placeIds) ?? (pin?.costs?.length ? "pinned" : "");
  };
  const rows: Cell[][] = [headerOf(sheet)];
  for (const [index, cells] of sheet.rows.entries()) {
    const id = sheet.ids[index];
    const own: Seat[] = (id !== null && seats.get(id)) || [{}];
    for (const { place, count = 1 } of own) {
      const row = sheet.headers.map((_, column) => cells[column] ?? "");
      if (own.length > 1 && sheet.countColumn !== undefined) row[sheet.countColumn] = count;
      row.push(place ?? "", id === null || place === undefined ? "" : choiceOf(id, place));
      rows.push(row);
    }
  }
  return rows;
}

/** `place` and `choice` are always the new columns, so those that were so called make way. */
function headerOf({ headers, rows, ids }: PeopleSheet): string[] {
  const pair = addedPairAt(headers);
  // With a row per choice, such a pair may be the people's own wishes.
  const placeOf = new Map(pair < 0 ? [] : ids.map((id, index) => [id, rows[index][pair]]));
  const wasExported = pair >= 0 && ids.every((id, index) => id === null || rows[index][pair] === placeOf.get(id));
  const rename = (header: string, column: number): string =>
    wasExported && (column === pair || column === pair + 1) ? `${EARLIER} ${header}` : own(header);
  return [...makeWay(headers, ADDED, rename), ...ADDED];
}

const own = (header: string): string => `${header} (original)`;

function makeWay(
  headers: string[],
  reserved: readonly string[],
  rename: (header: string, column: number) => string,
): string[] {
  const taken = new Set(headers.map(headerKey));
  return headers.map((header, column) => {
    if (!reserved.includes(headerKey(header))) return header;
    const stem = rename(header, column);
    let name = stem;
    for (let number = 2; taken.has(headerKey(name)); number++) name = `${stem} ${number}`;
    taken.add(headerKey(name));
    return name;
  });
}

function sheetOfInstance(people: Person[]): PeopleSheet {
  const fields = (["id", "group", "count"] as const).filter(
    (field) => field === "id" || people.some((person) => person[field] !== undefined),
  );
  const named = new Set<string>();
  for (const { attributes } of people) for (const name of Object.keys(attributes ?? {})) named.add(name);
  const names = [...named];
  return {
    headers: [...fields, ...makeWay(names, ["id", "group", "count"], own)],
    rows: people.map(({ attributes = {}, ...person }) => [
      ...fields.map((field) => (field === "count" ? (person.count ?? 1) : String(person[field] ?? ""))),
      ...names.map((name) => (Object.hasOwn(attributes, name) ? (attributes[name] ?? "") : "")),
    ]),
    ids: people.map(({ id }) => String(id)),
    ...(fields.includes("count") && { countColumn: fields.indexOf("count") }),
  };
}
