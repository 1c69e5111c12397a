/** Works out what every column is for, before any row is read. */
import { findLayouts } from "./layouts/find.js";
import { LAYOUT_COLUMNS, type Layout, type Search } from "./layouts/layout.js";
import { isNamed } from "./options.js";
import { teamsOf } from "./overrides.js";
import { completeColumns, namedColumns, type PeopleColumns } from "./people/columns.js";
import { findLink, type Link } from "./people/link.js";
import { type PlaceColumns, placeColumns } from "./places/columns.js";
import { ListedPlaces } from "./places/listed.js";
import { NamedPlaces } from "./places/named.js";
import type { Places } from "./places/places.js";
import { Teams } from "./places/teams.js";
import type { Tables } from "./sheets.js";
import { mentionedIn } from "./table/mentions.js";
import type { Table } from "./table/table.js";

/** A table that may say where people may go, and the ways in which it does. */
export interface Searched extends Search {
  layouts: Layout[];
}

/** What was recognised. Whatever is missing or in conflict is left for the reading to refuse. */
export interface Plan extends Tables {
  columns: PeopleColumns;
  placeColumns?: PlaceColumns;
  link?: Link;
  /** The places, by whatever names people give them. */
  registry: Places;
  /** The preferences, if there are any, and the people. */
  searched: Searched[];
}

export function recognise(tables: Tables): Plan {
  const { people, places, preferences } = tables;
  let columns: PeopleColumns = people ? namedColumns(people) : { ids: [], balance: [], notAlone: [] };
  const groups = columns.group === undefined ? [] : (people?.sample(columns.group).map(String) ?? []);
  const isMentioned = mentionedIn([people, preferences].filter((table) => table !== undefined));
  const listing = places && placeColumns(places, groups, isMentioned);
  const registry = registryOf(tables, listing);
  if (!people) return { ...tables, columns, placeColumns: listing, registry, searched: [] };

  const search = (table: Table): Searched => {
    const isDedicated = table === preferences;
    const setting = { table, places: registry, named: optionsFor(table, people, preferences), isDedicated };
    const full = { ...setting, isSettled: !isDedicated && preferences !== undefined };
    return { ...full, layouts: findLayouts(full) };
  };
  // The ids are needed to find them among the preferences. Otherwise they are best sought among what the layout leaves.
  const own = preferences ? undefined : search(people);
  columns = completeColumns(people, columns);
  const link = preferences && findLink(people, columns.ids, preferences);
  const searched = own ? [own] : [preferences, people].flatMap((table) => (table ? search(table) : []));
  return { ...tables, columns, placeColumns: listing, link, registry, searched };
}

function registryOf({ people, places }: Tables, listing: PlaceColumns | undefined): Places {
  if (places && listing?.id !== undefined) return new ListedPlaces(places, listing.id, listing.aliases);
  const teams = people && teamsOf(people.options);
  return teams ? new Teams(teams) : new NamedPlaces();
}

/** An option that names a layout's columns is for the preferences if they have them, and otherwise for the people. */
function optionsFor(table: Table, people: Table, preferences: Table | undefined): Search["named"] {
  const entries = LAYOUT_COLUMNS.flatMap((option) => {
    const value = table.options[option];
    const isTheirs =
      option === "rankColumn" ||
      (isNamed(value) && (option === "placeColumns" || preferences?.hasColumn(value.split("|")[0].trim())));
    return value !== undefined && table === (preferences && isTheirs ? preferences : people) ? [[option, value]] : [];
  });
  return Object.fromEntries(entries);
}
