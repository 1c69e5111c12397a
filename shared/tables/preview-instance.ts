/** A JSON instance as tables, so that a form can show it and offer its attributes as it does columns. */
import { attributeOf, GROUP } from "../instance/attributes.js";
import type { Instance, Person, Place } from "../instance/schema.js";
import { previewRows, SHOWN } from "./preview-rows.js";
import type { Preview, TablePreview } from "./preview-schema.js";

const PERSON_FIELDS = ["id", "group", "count", "eligible", "costs", "previous", "friends"] as const;
const PLACE_FIELDS = ["id", "capacity", "minSize", "optional", "tolerance"] as const;

/** The first is valid, and is what the options have made of the file's own. */
export function previewInstance(
  { people, places }: Instance,
  own: Instance,
  rows?: number,
): Pick<Preview, "people" | "places" | "settings"> {
  const { measure, tolerance, teams, evenSizes, allowUnplaced, worstCost } = own;
  return {
    people: peoplePreview(people, rows),
    places: places && placesPreview(places, rows),
    settings: { measure, tolerance, teams, evenSizes, allowUnplaced, worstCost },
  };
}

function peoplePreview(people: Person[], rows?: number): TablePreview {
  const fields = fieldsIn(people, PERSON_FIELDS);
  const names = new Set<string>();
  for (const { attributes = {} } of people) for (const name of Object.keys(attributes)) names.add(name);
  const spare = [...names].slice(0, SHOWN.columns);
  const textAt = (person: Person, column: number): string =>
    textOf(column < fields.length ? person[fields[column]] : attributeOf(person, spare[column - fields.length]));
  const found = { groupColumn: fields.filter((field) => field === GROUP) };
  return { sheets: [], ...previewRows([...fields, ...spare], people, textAt, rows), found, spare };
}

function placesPreview(places: Place[], rows?: number): TablePreview {
  const fields = fieldsIn(places, PLACE_FIELDS);
  const textAt = (place: Place, column: number): string => textOf(place[fields[column]]);
  return { sheets: [], ...previewRows(fields, places, textAt, rows), found: {}, spare: [] };
}

function fieldsIn<Row, Field extends keyof Row>(rows: Row[], fields: readonly Field[]): Field[] {
  return fields.filter((field) => rows.some((row) => row[field] !== undefined));
}

function textOf(value: unknown): string {
  return Array.isArray(value) ? value.slice(0, SHOWN.characters).join(", ") : String(value ?? "");
}
