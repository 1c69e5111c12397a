import { nameKey } from "../../names/keys.js";
import { listOf, quote, someOf } from "../../names/quote.js";
import type { Table } from "./table.js";

interface Spelling {
  text: string;
  uses: number;
  /** The first spelling of the same name. */
  first: string;
}

/** Counts the spellings of names, such as `Female`, `female` and `FEMALE.`, so that each name takes its commonest. */
export class Spellings {
  private readonly byText = new Map<string, Spelling>();
  private readonly byName = new Map<string, Spelling[]>();

  /** Returns the name's first spelling, which stands for it until all are counted. */
  count(text: string): string {
    const met = this.countIfMet(text);
    if (met !== undefined) return met;
    const key = nameKey(text);
    const same = this.byName.get(key) ?? [];
    const spelling = { text, uses: 1, first: same[0]?.text ?? text };
    same.push(spelling);
    this.byName.set(key, same);
    this.byText.set(text, spelling);
    return spelling.first;
  }

  countIfMet(text: string): string | undefined {
    const spelling = this.byText.get(text);
    if (spelling) spelling.uses++;
    return spelling?.first;
  }

  /** The first spelling of a name that has been met. */
  find(text: string): string | undefined {
    return this.byName.get(nameKey(text))?.[0].text;
  }

  firsts(): string[] {
    return [...this.byName.values()].map(([{ text }]) => text);
  }

  /** `commonest` maps each first spelling that is outnumbered to the one that wins. `uses` counts each name under that. */
  settle(table: Table, what: string): { commonest: Map<string, string>; uses: Map<string, number> } {
    const ranked = [...this.byName.values()].map((same) => same.toSorted((a, b) => b.uses - a.uses));
    const merged = ranked.filter(({ length }) => length > 1);
    const describe = ([best, ...rest]: Spelling[]): string =>
      `${listOf(rest.map(({ text }) => text))} as ${quote(best.text)}`;
    const message = `spellings of one ${what} were joined: ${someOf(merged, describe, "; ")}`;
    if (merged.length > 0) table.report.notice("merged_spellings", table.sheet.source, message);
    return {
      commonest: new Map(merged.flatMap(([{ first, text }]) => (first === text ? [] : [[first, text]]))),
      uses: new Map(ranked.map((same) => [same[0].text, same.reduce((sum, { uses }) => sum + uses, 0)])),
    };
  }
}
