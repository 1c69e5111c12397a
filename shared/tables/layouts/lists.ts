/** Cells that hold several places. */
import type { Places } from "../places/places.js";
import type { SheetCell } from "../sheet.js";

const MOST_PIECES_IN_A_NAME = 8;

export function split(list: string, separator: string | RegExp = "|"): string[] {
  return list
    .split(separator)
    .map((part) => part.trim())
    .filter((part) => part !== "");
}

/** `2. Garden`, `2) Garden`, `2: Garden` and `2nd: Garden` as their number and the rest. */
export function numbered(entry: string): { number: number; name: string } | undefined {
  const [, number, name] = /^#?(\d{1,3})(?:st|nd|rd|th)?\s*(?:[.):=]|\s-)\s*(\D.*)$/s.exec(entry) ?? [];
  return name === undefined ? undefined : { number: Number(number), name };
}

/** The parts of a list whose places are not known: by the first of the usual separators that it has. */
export function roughParts(list: string): string[] {
  const separator = [/\n/, /\|/, /;/, /->|→|>/, /,/, /\s\/\s/, /\s(?=\d{1,3}[.)]\s)/].find((mark) => mark.test(list));
  return arrayIn(list) ?? split(list, separator);
}

/** Parts a list so that every part is a place, if any of the usual separators does that. A name may itself hold one. */
export function placesIn(cell: SheetCell, places: Places): SheetCell[] | undefined {
  const list = String(cell);
  const isPlace = (name: string): boolean => places.has(name) || places.has(numbered(name)?.name ?? "");
  const barred = split(list);
  if (barred.length > 1 && barred.every(isPlace)) return barred;
  if (places.has(cell)) return [cell];
  return (
    [arrayIn(list) ?? [], roughParts(list)].find((names) => names.length > 0 && names.every(isPlace)) ??
    joinPieces(list, isPlace)
  );
}

/** The entries of a list that a tool wrote as `["a", "b"]`. */
export function arrayIn(list: string): string[] | undefined {
  const inner = /^\[(.*)\]$/s.exec(list)?.[1];
  const quoted = inner?.match(/"[^"]*"|'[^']*'/g)?.map((name) => name.slice(1, -1));
  return inner === undefined ? undefined : (quoted ?? split(inner, ","));
}

/** Cuts at every separator, and joins the longest runs of pieces that are places again. */
function joinPieces(list: string, isPlace: (name: string) => boolean): string[] | undefined {
  const pieces = list.split(/([|;,\n])/);
  const names: string[] = [];
  for (let start = 0; start < pieces.length; start += 2) {
    if (pieces[start].trim() === "") continue;
    let end = Math.min(pieces.length - 1, start + 2 * MOST_PIECES_IN_A_NAME);
    const name = (): string =>
      pieces
        .slice(start, end + 1)
        .join("")
        .trim();
    while (end >= start && !isPlace(name())) end -= 2;
    if (end < start) return undefined;
    names.push(name());
    start = end;
  }
  return names;
}

/** The part of the names in a cell, from 0 to 1, that are places. */
export function placeShare(cell: SheetCell, places: Places): number {
  if (placesIn(cell, places)?.length) return 1;
  const parts = roughParts(String(cell));
  return parts.filter((part) => places.has(part)).length / Math.max(1, parts.length);
}
