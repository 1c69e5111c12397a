import type { PlaceBalance } from "../../shared/result.js";
import { attributesOf } from "../../shared/wording/attributes.js";
import { count } from "../../shared/wording/numbers.js";
import { peopleIn, type Series, seriesOf } from "../../shared/wording/series.js";
import { placesShown } from "./places.js";
import { columns, label, paint } from "./text.js";

const BAR_WIDTH = 24;
/** Each band has a glyph as well as a colour, so that bars can be read without colour. */
const BANDS = [
  { glyph: "█", colour: 34 },
  { glyph: "░", colour: 33 },
  { glyph: "▓", colour: 32 },
  { glyph: "▒", colour: 35 },
  { glyph: "#", colour: 36 },
  { glyph: "·", colour: 37 },
];

/**
 * A stacked bar per place. Of many places, only those with the largest gaps; without groups, the largest places.
 * Sizes alone are left to `attributeLines`, where there are attributes.
 */
export function balanceLines(places: PlaceBalance[]): string[] {
  const series = seriesOf(places, BANDS.length);
  const hasGroups = series.length > 0;
  if (places.length === 0 || (!hasGroups && attributesOf(places).length > 0)) return [];
  const like = hasGroups ? "none with a larger gap" : "none larger";
  const { shown, rest } = placesShown(places, (a, b) => b.gap - a.gap || b.size - a.size, like);
  const largest = Math.max(1, ...shown.map(({ size }) => size));
  return [...(hasGroups ? groupLines(shown, series, largest) : sizeLines(shown, largest)), ...rest];
}

function groupLines(places: PlaceBalance[], series: Series[], largest: number): string[] {
  const rows = places.map((place) => {
    if (place.closed) return [label(place.id), "0", "closed", "", ""];
    const people = series.map((band) => peopleIn(place, band));
    const gap = `${count(place.gap)} of ${count(place.tolerance)}`;
    return [label(place.id), count(place.size), gap, bar(people, largest), people.map(count).join(" + ")];
  });
  const legend = series.map(({ name }, band) => `${stretch(band, 1)} ${label(name)}`).join("   ");
  return [`Balance   ${legend}`, ...columns([["place", "size", "gap", "", ""], ...rows], "lrrll")];
}

function sizeLines(places: PlaceBalance[], largest: number): string[] {
  const rows = places.map(({ id, size, closed }) => [label(id), count(size), closed ? "closed" : bar([size], largest)]);
  return ["Places", ...columns([["place", "size", ""], ...rows], "lrl")];
}

/** Rounds the ends of the bands rather than their lengths, so that errors do not add up. */
function bar(people: number[], largest: number): string {
  let sum = 0;
  const ends = people.map((number) => {
    sum += number;
    return Math.round((BAR_WIDTH * sum) / largest);
  });
  return ends.map((end, band) => stretch(band, end - (ends[band - 1] ?? 0))).join("");
}

function stretch(band: number, length: number): string {
  return paint(BANDS[band].colour, BANDS[band].glyph.repeat(length));
}
