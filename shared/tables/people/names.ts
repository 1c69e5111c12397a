/** Cells that name people. An id may itself hold a separator, so the longest run of pieces that is an id counts. */
import { Directory } from "../../names/directory.js";
import { NearestNames } from "../../names/look-alikes.js";
import { listOf, quote } from "../../names/quote.js";
import { arrayIn, numbered } from "../layouts/lists.js";
import { plainText, type Row, textAt } from "../sheet.js";
import type { Table } from "../table/table.js";
import { meansNobody } from "../words/vocabulary.js";
import type { Roll } from "./roll.js";

/** A plus sign within an address parts nothing. */
const SEPARATOR = /([|;,\n\t/&、，；]|\+(?![^\s@]{1,64}@)|\s(?:and|und|et|och|og|or)\s)/i;
const MOST_PIECES_IN_AN_ID = 6;
/** Spaces alone part only numbers, codes and addresses: `Ada Lee` may be one person, though Ada and Lee are two. */
const CODE = /[\d@]/;
/** Ids match whatever their spacing, but `1 2` is not 12, and `3,0` is not 3. */
const PARTED_DIGITS = /\d[\s,]+\d/;

/** A part of a cell, and whom it names. */
interface Mention {
  text: string;
  person: number | "nobody" | "unknown";
}

export class PeopleNames {
  private readonly table: Table;
  private readonly idColumns: number[];
  private readonly ids: string[];
  /** The ids, and then what else people may be called, so that an id comes first. */
  private readonly finders: ((name: string) => number | undefined)[];
  private readonly hasCommas: boolean;
  private nearest?: NearestNames;

  constructor(table: Table, idColumns: number[], roll: Roll) {
    this.table = table;
    this.idColumns = idColumns;
    this.ids = roll.ids;
    this.hasCommas = roll.ids.some((id) => id.includes(","));
    const byId = finderOf(roll.ids);
    const aliases = aliasesOf(roll, idColumns, byId);
    const byAlias = finderOf(aliases.map(([name]) => name));
    this.finders = aliases.length > 0 ? [byId, (name) => aliases[byAlias(name) ?? -1]?.[1]] : [byId];
  }

  /** The numbers of the people whom a cell names. A name that is nobody's is a fault. */
  in(row: Row, column: number): number[] {
    const cell = row.cells[column] ?? "";
    if (cell === "") return [];
    const text = String(cell);
    const whole = this.find(text) ?? (typeof cell === "object" ? this.find(cell.plain) : undefined);
    if (whole !== undefined) return [whole];
    return this.mentionsIn(arrayIn(text)?.join("|") ?? text).flatMap(({ text: name, person }) => {
      if (person === "nobody") this.table.takeAsBlank(row, column, name);
      if (person === "unknown") this.table.fault(row, column, this.whyUnknown(name), name);
      return typeof person === "number" ? person : [];
    });
  }

  private find(name: string): number | undefined {
    for (const finder of this.finders) {
      const person = finder(name);
      if (person !== undefined) return person;
    }
    return undefined;
  }

  private mention(text: string): Mention {
    const person = this.find(text) ?? this.find(numbered(text)?.name ?? "");
    return { text, person: person ?? (meansNobody(text) ? "nobody" : "unknown") };
  }

  private mentionsIn(list: string): Mention[] {
    // Pieces and the separators between them take turns.
    const pieces = list.split(SEPARATOR);
    const mentions: Mention[] = [];
    for (let start = 0; start < pieces.length; start += 2) {
      if (pieces[start].trim() === "") continue;
      const upTo = (last: number): Mention =>
        this.mention(
          pieces
            .slice(start, last + 1)
            .join("")
            .trim(),
        );
      let end = Math.min(pieces.length - 1, start + 2 * (MOST_PIECES_IN_AN_ID - 1));
      let mention = upTo(end);
      while (mention.person === "unknown" && end > start) {
        end -= 2;
        mention = upTo(end);
      }
      const last = mentions.at(-1);
      if (mention.person !== "unknown") mentions.push(mention);
      else if (this.hasCommas && pieces[start - 1] === "," && last?.person === "unknown")
        last.text += `, ${mention.text}`;
      else for (const part of this.codesIn(mention)) mentions.push(part);
      start = end;
    }
    return mentions;
  }

  private codesIn(unknown: Mention): Mention[] {
    const words = unknown.text.split(/\s+/);
    return words.every((word) => CODE.test(word)) ? words.map((word) => this.mention(word)) : [unknown];
  }

  private whyUnknown(name: string): string {
    const cause = `is nobody's id in ${listOf(this.idColumns.map((column) => this.table.label(column)))}`;
    const words = name.split(/\s+/);
    if (words.length > 1 && words.every((word) => this.find(word) !== undefined))
      return `${cause}; if it names several people, part them by ;`;
    this.nearest ??= new NearestNames(this.ids);
    const nearest = this.nearest.to(name);
    return nearest === undefined ? cause : `${cause}; the nearest is ${quote(nearest)}`;
  }
}

function finderOf(names: string[]): (name: string) => number | undefined {
  const directory = new Directory(names);
  return (name) => {
    const index = name === "" ? undefined : directory.find(name);
    return index !== undefined && PARTED_DIGITS.test(name) && !PARTED_DIGITS.test(names[index]) ? undefined : index;
  };
}

/** An id without its format; the parts of one in the other order, or with a comma; the id of a row that did not count. */
function aliasesOf(
  { rows, ids, replaced }: Roll,
  columns: number[],
  byId: (name: string) => number | undefined,
): [name: string, person: number][] {
  const aliases: [string, number][] = [];
  for (const [person, row] of rows.entries()) {
    if (columns.length === 1 && typeof row.cells[columns[0]] !== "object") continue;
    const parts = columns.map((column) => textAt(row, column)).filter((part) => part !== "");
    const plain = columns.flatMap((column) => plainText(row.cells[column] ?? "") || []).join(" ");
    const orders = [parts, parts.toReversed()].flatMap((order) => [order.join(" "), order.join(", ")]);
    for (const name of new Set([plain, ...orders])) if (name !== ids[person]) aliases.push([name, person]);
  }
  for (const [name, id] of replaced ?? []) {
    const person = byId(id);
    if (person !== undefined) aliases.push([name, person]);
  }
  return aliases;
}
