/** Which column of the places table holds what: as the options say, or else by its header and its cells. */
import { nameKey } from "../../names/keys.js";
import { isNamed, type TableOptions } from "../options.js";
import type { SheetCell } from "../sheet.js";
import { idHeaders, leadingId } from "../table/ids.js";
import type { IsMentioned } from "../table/mentions.js";
import { isNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import {
  isAboutHeads,
  isTimestamp,
  mentions,
  NAME,
  PERSON,
  PLACE,
  SEATS,
  words,
  wordsOf,
} from "../words/vocabulary.js";

const NOUNS = ["place", "school", "project", "centre", "center"];
/** Where a table has several of a list, the earliest is taken. */
const USUAL = {
  id: [...idHeaders(NOUNS), ...NOUNS, "name"],
  capacity: ["capacity", "max size", "maximum size", "max capacity", "seats", "max", "maximum"],
  minSize: ["min size", "minimum size", "min capacity", "min", "minimum"],
  tolerance: ["tolerance", "max gap"],
};
const LEAST = words("min minimum minimal minimale mindest lower fewest mínimo mínima");
const MOST = words("max maximum maximal maximale höchst upper máximo máxima massimo");
const LABEL = words("title code label abbreviation titel titre título bezeichnung kürzel código");
const CODE = words("code id no nr number num código nummer");

export interface PlaceColumns {
  id?: number;
  /** Other columns that people may name a place by. */
  aliases: number[];
  capacity?: number;
  minSize?: number;
  tolerance?: number;
  optional?: number;
  pool?: number;
  poolCapacity?: number;
}

export function placeHeaders({
  placeIdColumn,
  capacityColumn,
  poolColumn,
  poolCapacityColumn,
}: TableOptions): string[] {
  const given = [placeIdColumn, capacityColumn].filter((name) => name !== undefined);
  return [...given, ...[poolColumn, poolCapacityColumn].filter(isNamed), ...Object.values(USUAL).flat()];
}

/** `2`, and also `2 (tbc)` or `up to 20`, which a reader takes for one. */
export function isAmount(cell: SheetCell): boolean {
  return (
    isNumber(cell) || (/^(\p{L}+\.? ){0,2}[~≈<≤]?\d+(?!\d*\p{Lu})/u.test(String(cell)) && !isTimestamp(String(cell)))
  );
}

/** Which size a header such as `max_cap`, `Min. students` or `Plätze` stands for. */
export function sizeIn(header: string): "capacity" | "minSize" | undefined {
  const said = wordsOf(header.replace(/^(mindest|höchst|maximal|minimal)(?=\p{L}{3})/iu, "$1 "));
  if (!said.every((word) => LEAST.has(word) || MOST.has(word) || isAboutHeads(word))) return undefined;
  const [least, most, seats] = [LEAST, MOST, SEATS].map((list) => said.some((word) => list.has(word)));
  if (least) return most ? undefined : "minSize";
  return most || seats ? "capacity" : undefined;
}

/** `groups` are some of the people's groups: `max students` is a quota if that is one of them. */
export function placeColumns(table: Table, groups: string[], isMentioned: IsMentioned): PlaceColumns {
  const { placeIdColumn, capacityColumn, minSizeColumn } = table.options;
  const pooling = { pool: table.claim("poolColumn"), poolCapacity: table.claim("poolCapacityColumn") };
  const leading = leadingId(table, NOUNS, PERSON);
  const named = {
    id: table.column(placeIdColumn, leading.length > 0 ? leading : USUAL.id),
    capacity: table.column(capacityColumn, USUAL.capacity),
    minSize: table.column(minSizeColumn, USUAL.minSize),
    tolerance: table.column(undefined, USUAL.tolerance),
    optional: table.column(undefined, ["optional"]),
  };
  table.use("rule", ...Object.values(named));
  const sized = (size: "capacity" | "minSize", given: string | undefined): number | undefined => {
    const isIt = (column: number): boolean =>
      sizeIn(table.headers[column]) === size &&
      !mentions(table.headers[column], new Set(groups.map(nameKey))) &&
      table.holds(column, isAmount);
    return named[size] ?? (given === undefined ? table.unused().find(isIt) : undefined);
  };
  const [capacity, minSize] = [sized("capacity", capacityColumn), sized("minSize", minSizeColumn)];
  table.use("capacityColumn", capacity);
  table.use("minSizeColumn", minSize);

  const isNamedBy = (column: number): boolean => table.share(column, (cell) => isMentioned(String(cell))) >= 0.5;
  const id = named.id ?? idByContent(table, isNamedBy, capacity !== undefined);
  table.use("placeIdColumn", id);
  const isAlias = (column: number): boolean => {
    const header = table.headers[column];
    const isCalledName =
      [NAME, LABEL].some((list) => mentions(header, list)) || wordsOf(header).every((word) => PLACE.has(word));
    if (!table.holds(column, isNumber) && isCalledName) return true;
    const mayName = table.variety(column) === 1 && (!table.holds(column, isNumber) || mentions(header, CODE));
    return (
      mayName && id !== undefined && isNamedBy(column) && table.share(id, (cell) => isMentioned(String(cell))) === 0
    );
  };
  return { ...named, ...pooling, id, aliases: table.unused().filter(isAlias), capacity, minSize };
}

function idByContent(table: Table, isNamedBy: (column: number) => boolean, hasCapacities: boolean): number | undefined {
  const distinct = table.unused().filter((column) => table.variety(column) === 1);
  const texts = distinct.filter((column) => !table.holds(column, isNumber));
  const isCalledId = (column: number): boolean => {
    const said = wordsOf(table.headers[column]);
    return (
      said.some((word) => PLACE.has(word) || NAME.has(word)) &&
      said.every((word) => [PLACE, NAME, LABEL, CODE].some((list) => list.has(word)))
    );
  };
  const byHeader = distinct.find(isCalledId);
  // With neither sign of a header, the first row may be a place itself.
  const column = texts.find(isNamedBy) ?? byHeader ?? (hasCapacities ? (texts[0] ?? distinct[0]) : undefined);
  if (column !== undefined && column !== byHeader) table.noteAssumed("the places' ids", "placeIdColumn", [column]);
  return column;
}
