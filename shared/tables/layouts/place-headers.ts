/** Headers that each name a place, alone or within a question: `Bridge`, `Rank the projects [Bridge]`, `Bridge - Text`. */
import { groupBy, headerKey } from "../../names/keys.js";
import type { Places } from "../places/places.js";
import type { Table } from "../table/table.js";

const LONGEST_HEADER = 500;
const LONGEST_NAME_IN_WORDS = 25;

export interface Member {
  column: number;
  name: string;
}

/** Columns whose headers differ only in the place that stands between `before` and `after`. */
export interface Family {
  before: string;
  after: string;
  members: Member[];
}

interface Cut extends Member {
  before: string;
  after: string;
}

export const patternOf = ({ before, after }: Pick<Family, "before" | "after">): string => `${before}*${after}`;

export const isBare = ({ before, after }: Pick<Family, "before" | "after">): boolean => before === "" && after === "";

/** Those of the columns whose headers have this form. */
export function familyOf(table: Table, columns: number[], before: string, after: string): Family {
  const members = columns.flatMap((column) => {
    const fits = (text: string): boolean =>
      text.length > before.length + after.length &&
      text.toLowerCase().startsWith(before.toLowerCase()) &&
      text.toLowerCase().endsWith(after.toLowerCase());
    const header =
      before + after === "" ? (table.namesOf(column)[1] ?? table.headers[column]) : table.namesOf(column).find(fits);
    return header ? [{ column, name: header.slice(before.length, header.length - after.length).trim() }] : [];
  });
  return { before, after, members };
}

/** The families of the unused columns whose headers have a known place in them. */
export function familiesOfKnown(table: Table, places: Places): Family[] {
  const unused = table.unused();
  const cuts = unused.flatMap((column) => cutAtPlace(table, column, places) ?? []);
  const known = new Set(cuts.map(({ column }) => column));
  const strangers = unused.filter((column) => !known.has(column));
  return groupCuts(cuts).map((family) => {
    // A header of the same form around an unknown name is a misspelt place.
    const { members } = familyOf(
      table,
      isBare(family) || family.members.length < 2 ? [] : strangers,
      family.before,
      family.after,
    );
    return { ...family, members: [...family.members, ...members].sort((a, b) => a.column - b.column) };
  });
}

/** Where the places are not known: the families that the columns' headers make by their punctuation. */
export function familiesByForm(table: Table, columns: number[]): Family[] {
  const forms = [
    /^(.*?\[)(.+)(\])$/s,
    /^(.*?(?:\s[-–]\s|->|:\s|\/))(.+)()$/s,
    /^(.+?(?:_|\s\p{L}{3,}[.?]\s*))(.+)()$/su,
    /^()(.+)(\s[-–]\s.+)$/s,
  ];
  const found = forms.flatMap((form) =>
    groupCuts(
      columns.flatMap((column) => {
        const [, before, name, after] = form.exec(table.headers[column].slice(0, LONGEST_HEADER)) ?? [];
        return name === undefined ? [] : [{ column, before, name: name.trim(), after }];
      }),
    ),
  );
  const taken = new Set<number>();
  return found.filter(({ members }) => {
    if (members.length < 2 || members.some(({ column }) => taken.has(column))) return false;
    for (const { column } of members) taken.add(column);
    return true;
  });
}

/** Questions that are numbered one by one still make a family. */
function groupCuts(cuts: Cut[]): Family[] {
  const stems = groupBy(cuts, (cut) =>
    isBare(cut) ? "" : `${headerKey(`${cut.before}x`)}*${headerKey(`x${cut.after}`)}`.replace(/\d+/g, ""),
  );
  return [...stems.values()].map((members) => ({ before: members[0].before, after: members[0].after, members }));
}

function cutAtPlace(table: Table, column: number, places: Places): Cut | undefined {
  const header = table.headers[column];
  const cell = table.header.cells[column] ?? "";
  const cut = places.has(header === String(cell) ? cell : header)
    ? { name: header, before: "", after: "" }
    : placeWithin(header, places);
  return cut && { column, ...cut };
}

/** The run of words in a text that is a place: of several, the longest of those that end last. */
export function placeWithin(text: string, places: Places): Omit<Cut, "column"> | undefined {
  if (text.length > LONGEST_HEADER) return undefined;
  const words = [...text.matchAll(/[\p{L}\p{M}\p{N}]+/gu)].map(({ 0: word, index }) => [index, index + word.length]);
  for (let last = words.length - 1; last >= 0; last--) {
    const [, wordEnd] = words[last];
    // A name may end in a sign of its own, as `C++` and `Lab (east)` do.
    const signs = /^[)+#!?.'’"”]{0,3}/.exec(text.slice(wordEnd))?.[0].length ?? 0;
    for (const [start] of words.slice(Math.max(0, last - LONGEST_NAME_IN_WORDS), last + 1)) {
      for (let end = wordEnd; end <= wordEnd + signs; end++) {
        const name = text.slice(start, end);
        if (places.has(name)) return { name, before: text.slice(0, start), after: text.slice(end) };
      }
    }
  }
  return undefined;
}
