import type { PeopleSheet } from "../../../../shared/source.js";
import { FAMILY_NAME, GIVEN_NAME, NAME, wordsOf } from "../../../../shared/tables/words/vocabulary.js";

/** Other words that the header of a person's own name may have. */
const OWN = /^(your|my|full|the|what|is|please|enter|s|student|pupil|applicant|participant|child|of)$/;
const NO_NAME_ALONE = /^(first|given|last|family)$/;

/** The user's own table of people, by id. */
export class Roster {
  readonly headers: string[];
  private readonly rows = new Map<string, (string | number)[]>();
  private readonly nameColumns: number[];

  constructor({ headers, rows, ids }: PeopleSheet = { headers: [], rows: [], ids: [] }) {
    this.headers = headers;
    for (const [index, id] of ids.entries()) if (id !== null && !this.rows.has(id)) this.rows.set(id, rows[index]);
    const isName = (word: string): boolean => [NAME, GIVEN_NAME, FAMILY_NAME].some((words) => words.has(word));
    this.nameColumns = [...headers.keys()].filter((column) => {
      const words = wordsOf(headers[column]).filter((word) => !OWN.test(word));
      return words.every(isName) && words.some((word) => !NO_NAME_ALONE.test(word));
    });
  }

  cellOf(id: string, column: number): string {
    return String(this.rows.get(id)?.[column] ?? "");
  }

  /** Where the id is a number or an address, and the table has a name too. */
  nameOf(id: string): string | undefined {
    const parts = this.nameColumns.map((column) => this.cellOf(id, column));
    return parts.every((part) => id.includes(part)) ? undefined : parts.join(" ").trim();
  }

  /** As a list shows someone. */
  titleOf(id: string): string {
    return this.nameOf(id) ?? id;
  }
}
