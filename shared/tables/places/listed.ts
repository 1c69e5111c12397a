import { Directory } from "../../names/directory.js";
import { headerKey, nameKey } from "../../names/keys.js";
import { nearestName } from "../../names/look-alikes.js";
import { quote } from "../../names/quote.js";
import { optionName } from "../options.js";
import { plainText, type Row, type SheetCell, textAt } from "../sheet.js";
import type { Table } from "../table/table.js";
import { isBlankWord } from "../words/vocabulary.js";
import type { Places } from "./places.js";

/** One way of naming every place. */
interface Naming {
  /** The column, other than that of the ids, that it draws on. */
  alias?: number;
  /** Each place's name, where this way could stand in for the ids. */
  names?: string[];
  find: (text: string) => number | undefined;
}

/** The places of a table, which people may name by id, by another column such as a title, or by both together. */
export class ListedPlaces implements Places {
  readonly isListed = true;
  readonly ids: string[];
  private readonly table: Table;
  private readonly namings: Naming[];
  private readonly usedNamings = new Set<Naming>();
  private readonly resolved = new Map<string, string>();

  constructor(table: Table, idColumn: number, aliases: number[]) {
    this.table = table;
    this.ids = table.rows.map((row) => textAt(row, idColumn));
    const plain = (): string[] => table.rows.map(({ cells }) => plainText(cells[idColumn] ?? ""));
    this.namings = [{ find: finder(() => this.ids) }, { find: finder(plain) }];
    for (const alias of aliases) {
      const names = table.rows.map((row) => textAt(row, alias));
      const both = (join: (id: string, name: string) => string): Naming["find"] => {
        const find = finder(() => this.ids.map((id, index) => headerKey(join(id, names[index]))));
        return (text) => find(headerKey(text));
      };
      this.namings.push(
        { alias, names, find: finder(() => names) },
        { alias, find: both((id, name) => `${id} ${name}`) },
        { alias, find: both((id, name) => `${name} ${id}`) },
      );
    }
  }

  has(cell: SheetCell): boolean {
    return this.resolved.has(String(cell)) || this.search(cell) !== undefined;
  }

  learn(): void {}

  find(cell: SheetCell): string | undefined {
    return this.resolved.get(String(cell)) ?? this.ids[this.search(cell)?.place ?? -1];
  }

  idOf(table: Table, row: Row, column: number, cell: SheetCell): string | undefined {
    const text = typeof cell === "string" ? cell : String(cell);
    const known = this.resolved.get(text);
    if (known !== undefined) return known;
    const found = this.search(cell);
    if (found) {
      this.usedNamings.add(found.naming);
      this.table.use("rule", found.naming.alias);
      this.resolved.set(text, this.ids[found.place]);
      return this.ids[found.place];
    }
    if (table.blanks.has(text) || isBlankWord(text)) return table.takeAsBlank(row, column, text);
    table.fault(row, column, this.whyUnknown(text), text);
    return text;
  }

  /** Where people know the places only by their names, the result speaks of them so too. */
  renames(): Map<string, string> {
    const [{ alias, names } = this.namings[0], ...others] = this.usedNamings;
    const mayRename = others.length === 0 && this.table.options.placeIdColumn === undefined;
    if (alias === undefined || !names || !mayRename) return new Map();
    if (names.includes("") || new Set(names.map(nameKey)).size < names.length) return new Map();
    const message = `the places go by ${quote(this.table.label(alias))}, as people name them; for other ids in the result, set ${optionName("placeIdColumn")}`;
    this.table.report.notice("assumed_column", this.table.sheet.source, message);
    return new Map(this.ids.map((id, index) => [id, names[index]]));
  }

  private search(cell: SheetCell): { place: number; naming: Naming } | undefined {
    for (const naming of this.namings) {
      const place = naming.find(String(cell)) ?? (typeof cell === "object" ? naming.find(cell.plain) : undefined);
      if (place !== undefined) return { place, naming };
    }
    return undefined;
  }

  private whyUnknown(text: string): string {
    const names = this.namings.flatMap((naming) => naming.names ?? []);
    if (names.includes(text)) return "is the name of several places: use its id";
    const nearest = nearestName(text, [...this.ids, ...names]);
    return `is not in the table of places${nearest === undefined ? "" : `, which has ${quote(nearest)}`}`;
  }
}

function finder(names: () => string[]): Naming["find"] {
  let directory: Directory | undefined;
  return (text) => {
    directory ??= new Directory(names());
    return directory.find(text);
  };
}

/** Every place needs an id of its own. */
export function checkIds(table: Table, column: number): void {
  const firstRows = new Map<string, number>();
  for (const row of table.rows) {
    const id = table.name(row, column);
    const key = nameKey(id);
    const first = firstRows.get(key);
    if (first === undefined) firstRows.set(key, row.number);
    else if (id !== "") table.fault(row, column, `repeats the id of row ${first}`, id);
  }
}
