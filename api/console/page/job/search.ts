import { withoutAccents } from "../../../../shared/names/keys.js";

/** What a search compares, so that "elan" finds "Élan". */
export function searchKey(text: string): string {
  return withoutAccents(text.trim().toLowerCase());
}
