import type { WhyNot } from "../../shared/why-not.js";
import { shiftListing } from "../../shared/wording/listings.js";
import { count } from "../../shared/wording/numbers.js";
import { LONGEST_CELL, listingLines } from "./listing.js";
import { columns, label, paint, paragraphs, printable } from "./text.js";

const COLOURS: Record<WhyNot["verdict"], number> = {
  "already-there": 32,
  possible: 32,
  "not-allowed": 31,
  impossible: 31,
  unknown: 33,
};

/** Scripts read the verdict from its first word. */
export function formatWhyNot({ verdict, message, moved = [], effects = [] }: WhyNot): string {
  const rows = effects.map((effect) => [
    label(effect.label, LONGEST_CELL),
    count(effect.before),
    count(effect.after),
    effect.worse ? "worse" : "better",
  ]);
  return paragraphs([
    [`${paint(COLOURS[verdict], verdict)}: ${printable(message)}`],
    listingLines(shiftListing(moved), "--json has the whole list"),
    rows.length > 0 ? ["What would change", ...columns([["", "now", "then", ""], ...rows], "lrrl")] : [],
  ]);
}
