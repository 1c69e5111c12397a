import type { Person } from "../../instance/schema.js";
import { listOf, quote } from "../../names/quote.js";
import { plural } from "../../wording/numbers.js";

/** A row has one previous place, which holds for all of its people. `fix` is for a row whose people were parted. */
export function whyNoOnePlace(
  { id, count = 1 }: Person,
  places: string[],
  seated: number,
  fix: string,
): string | undefined {
  if (places.length === 1 && seated >= count) return undefined;
  const name = quote(String(id));
  if (count === 1) return `${name} is at several places, ${listOf(places)}: keep one`;
  const was = places.length > 1 ? `were split over ${listOf(places)}` : `had only ${plural(seated, "seat")}`;
  return `the ${count} people of ${name} ${was}, but a row has one previous place: ${fix}`;
}
