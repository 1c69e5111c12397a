/** A pin leaves a person one place, at the cost that it has among their choices. */
import { costOfPin } from "../../instance/pins.js";
import type { Person } from "../../instance/schema.js";
import { listOf, quote } from "../../names/quote.js";
import type { Pin } from "../../source.js";
import { plural } from "../../wording/numbers.js";
import { placesIn } from "../layouts/lists.js";
import { optionName } from "../options.js";
import type { Places } from "../places/places.js";
import type { Row } from "../sheet.js";
import type { Table } from "../table/table.js";
import { notePinnedRanks, pinOf } from "./pin-ranks.js";
import type { Roll } from "./roll.js";

const NO_PIN = ["", "*"];

/** Pins the people of the roll, who have their wishes by now. Returns those who are pinned, with what they had. */
export function applyPins(table: Table, column: number, { rows, people }: Roll, places: Places): Map<Person, Pin> {
  const { report, options } = table;
  const chosen = [...places.ids];
  const pins = new Map<Person, Pin>();
  for (const [index, row] of rows.entries()) {
    const place = placeIn(table, row, column, places);
    if (place === undefined) continue;
    const person = people[index];
    const cost = costOfPin(person, place, chosen);
    // The worst cost holds for the pinned too.
    if (typeof options.worstCost === "number" && (cost ?? 0) > options.worstCost)
      table.fault(row, column, `costs ${cost ?? 0}, but ${optionName("worstCost")} is ${options.worstCost}`, place);
    pins.set(person, pinOf(person, place));
    person.eligible = [place];
    person.costs = cost === undefined ? undefined : [cost];
  }

  const where = table.where(table.header, column);
  const newPlaces = places.ids.slice(chosen.length);
  if (newPlaces.length > 0)
    report.notice("doubtful_place", where, `nobody chose ${listOf(newPlaces)}, but a pin makes each a place`);
  notePinnedRanks([...pins.values()], chosen, options.worstCost, report, where);
  const [first] = pins.values();
  if (first)
    report.readBack(`${quote(first.person)} is pinned to ${quote(first.place)}; ${plural(pins.size, "pin")} in all`);
  return pins;
}

function placeIn(table: Table, row: Row, column: number, places: Places): string | undefined {
  const cell = row.cells[column] ?? "";
  if (NO_PIN.includes(String(cell))) return undefined;
  if (places.find(cell) !== undefined || (placesIn(cell, places)?.length ?? 0) < 2)
    return places.idOf(table, row, column, cell);
  table.fault(row, column, "names several places, but a pin is to one", cell);
  return undefined;
}
