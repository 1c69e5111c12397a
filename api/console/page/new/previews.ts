/** Asking the server how files are read. */
import { signal } from "@preact/signals";
import type { Preview } from "../../../../shared/tables/preview-schema.js";
import { ROLES } from "../../../../shared/tables/sheet.js";
import { type Fields, postForm } from "../server/forms.js";
import type { Choices } from "./choices.js";

const MANY_ROWS = 500;

export class Previews {
  readonly hasManyRows = signal(false);
  private readonly left: AbortSignal;

  constructor(left: AbortSignal) {
    this.left = left;
  }

  of(fields: Fields): Promise<Preview> {
    const rows = this.hasManyRows.value ? String(MANY_ROWS) : undefined;
    return postForm("v1/tables/preview", { ...fields, rows }, { signal: this.left });
  }

  /** The files alone, with no word on rules that were not applied. */
  async bare(files: Fields, choices: Choices): Promise<Preview | undefined> {
    const encoded = { ...files, encoding: choices.one("encoding") };
    const sheets = Object.fromEntries(ROLES.map((role) => [`${role}Sheet`, choices.one(`${role}Sheet`)]));
    const bare = await this.of({ ...encoded, ...sheets })
      .catch(() => this.of(encoded))
      .catch(() => undefined);
    return bare && { ...bare, example: undefined, inWords: undefined, rules: [], notices: [], issues: [] };
  }

  /** A file that cannot be read is like no other, and the next preview says what is wrong with it. */
  async headersOf(file: File): Promise<string[]> {
    const alone = await this.of({ table: file }).catch(() => undefined);
    return ROLES.map((role) => alone?.[role]).find((table) => table?.file)?.headers ?? [];
  }
}
