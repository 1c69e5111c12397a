/** A pin leaves a person one place, at the cost that it has among their choices. */
import { costOfPin, rankOf } from "../../instance/pins.js";
import type { Person } from "../../instance/schema.js";
import { listOf, quote } from "../../names/quote.js";
import { plural } from "../../wording/numbers.js";
import { placesIn } from "../layouts/lists.js";
import { optionName } from "../options.js";
import type { Places } from "../places/places.js";
import type { Row } from "../sheet.js";
import type { Table } from "../table/table.js";
import type { Roll } from "./roll.js";

const NO_PIN = ["", "*"];

interface Pin {
  person: Person;
  row: Row;
  place: string;
  /** Absent for someone who has no costs. */
  cost: number | undefined;
  isFirstChoice: boolean;
}

/** Pins the people of the roll, who have their wishes by now. Returns those who are pinned. */
export function applyPins(table: Table, column: number, { rows, people }: Roll, places: Places): Set<Person> {
  const chosen = [...places.ids];
  const pins = rows.flatMap((row, index): Pin | [] => {
    const place = placeIn(table, row, column, places);
    return place === undefined ? [] : { person: people[index], row, place, ...costOf(people[index], place, chosen) };
  });
  for (const { person, place, cost } of pins) {
    person.eligible = [place];
    person.costs = cost === undefined ? undefined : [cost];
  }
  checkWorstCost(table, column, pins);
  notePins(table, column, pins, places.ids.slice(chosen.length));
  return new Set(pins.map(({ person }) => person));
}

function placeIn(table: Table, row: Row, column: number, places: Places): string | undefined {
  const cell = row.cells[column] ?? "";
  if (NO_PIN.includes(String(cell))) return undefined;
  if (places.find(cell) !== undefined || (placesIn(cell, places)?.length ?? 0) < 2)
    return places.idOf(table, row, column, cell);
  table.fault(row, column, "names several places, but a pin is to one", cell);
  return undefined;
}

function costOf(person: Person, place: string, everyPlace: string[]): Pick<Pin, "cost" | "isFirstChoice"> {
  const cost = costOfPin(person, place, everyPlace);
  return { cost, isFirstChoice: cost === undefined || rankOf(person, place, everyPlace) === 1 };
}

/** The worst cost holds for the pinned too. */
function checkWorstCost(table: Table, column: number, pins: Pin[]): void {
  const { worstCost } = table.options;
  const option = optionName("worstCost");
  if (typeof worstCost === "number") {
    for (const { row, cost = 0, place } of pins)
      if (cost > worstCost) table.fault(row, column, `costs ${cost}, but ${option} is ${worstCost}`, place);
  } else if (worstCost === "min") {
    const [dearest] = pins.filter(({ isFirstChoice }) => !isFirstChoice).sort((a, b) => (b.cost ?? 0) - (a.cost ?? 0));
    if (!dearest) return;
    const message = `this pin costs ${dearest.cost}, so ${option} spares nobody else a cost as high as that`;
    table.report.notice("pinned", table.where(dearest.row, column), message);
  }
}

function notePins(table: Table, column: number, pins: Pin[], newPlaces: string[]): void {
  const { report } = table;
  const where = table.where(table.header, column);
  if (newPlaces.length > 0)
    report.notice("doubtful_place", where, `nobody chose ${listOf(newPlaces)}, but a pin makes each a place`);
  const demoted = pins.filter(({ isFirstChoice }) => !isFirstChoice).map(({ person }) => String(person.id));
  const message = `the cost has each pin's true rank, but the figures count a pin as a first choice, which it is not for ${listOf(demoted)}`;
  if (demoted.length > 0) report.notice("pinned", where, message);
  if (pins.length === 0) return;
  const [{ person, place }] = pins;
  report.readBack(`${quote(String(person.id))} is pinned to ${quote(place)}; ${plural(pins.length, "pin")} in all`);
}
