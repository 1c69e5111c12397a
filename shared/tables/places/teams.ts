import type { Instance, Person } from "../../instance/schema.js";
import { refuseOver } from "../../instance/shape.js";
import { teamCount, teamsNamed } from "../../instance/teams.js";
import { LIMITS } from "../../limits.js";
import { nameKey } from "../../names/keys.js";
import { quote } from "../../names/quote.js";
import type { Row, SheetCell } from "../sheet.js";
import type { Table } from "../table/table.js";
import { isBlankWord } from "../words/vocabulary.js";
import type { Places } from "./places.js";

/** The places that `teams` makes. A column that is known to hold places may name one by its number alone. */
export class Teams implements Places {
  readonly isListed = true;
  /** Empty until the people are counted. */
  ids: string[] = [];
  private readonly teams: NonNullable<Instance["teams"]>;

  constructor(teams: NonNullable<Instance["teams"]>) {
    this.teams = teams;
  }

  makeFor(people: Person[]): void {
    const count = teamCount(this.teams, people);
    refuseOver(LIMITS.cells, count, "teams", "teams");
    this.ids = teamsNamed(count).map(({ id }) => String(id));
  }

  has(cell: SheetCell): boolean {
    return /^team\d+$/.test(nameKey(String(cell)));
  }

  learn(): void {}

  find(cell: SheetCell): string | undefined {
    return this.ids[Number(/^(?:team)?(\d+)$/.exec(nameKey(String(cell)))?.[1]) - 1];
  }

  idOf(table: Table, row: Row, column: number, cell: SheetCell): string | undefined {
    const [id, text] = [this.find(cell), String(cell)];
    if (id !== undefined) return id;
    if (isBlankWord(text)) return table.takeAsBlank(row, column, text);
    table.fault(row, column, `is not one of the teams, which go up to ${quote(this.ids[this.ids.length - 1])}`, text);
    return text;
  }

  renames(): Map<string, string> {
    return new Map();
  }
}
