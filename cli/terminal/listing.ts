import type { Listing } from "../../shared/wording/listings.js";
import { columns, label } from "./text.js";

/** In characters. Enough to tell people apart by their e-mail addresses. */
export const LONGEST_CELL = 60;

/** `whole` says where to find what was left out. */
export function listingLines({ title, headers, alignment, rows, more }: Listing, whole: string): string[] {
  if (rows.length === 0) return [];
  const cells = (headers.length > 1 ? [headers, ...rows] : rows).map((row) =>
    row.map((cell) => label(cell, LONGEST_CELL)),
  );
  return [title, ...columns(cells, alignment), ...(more ? [`  ${more}; ${whole}`] : [])];
}
