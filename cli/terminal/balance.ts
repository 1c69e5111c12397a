import type { PlaceBalance } from "../../shared/result.js";
import { count, plural } from "../../shared/wording/numbers.js";
import { peopleIn, seriesOf } from "../../shared/wording/series.js";
import { columns, label, paint } from "./text.js";

const MOST_PLACES = 50;
const PLACES_OF_MANY = 20;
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

/** A stacked bar per place. Of many places, only those with the largest gaps. */
export function balanceLines(places: PlaceBalance[]): string[] {
  if (places.length === 0) return [];
  const shown =
    places.length <= MOST_PLACES
      ? places
      : places.toSorted((a, b) => b.gap - a.gap || b.size - a.size).slice(0, PLACES_OF_MANY);
  const series = seriesOf(places, BANDS.length);
  const largest = Math.max(1, ...shown.map(({ size }) => size));
  const rows = shown.map((place) => {
    const people = series.map((band) => peopleIn(place, band));
    const gap = `${count(place.gap)} of ${count(place.tolerance)}`;
    return [label(place.id), count(place.size), gap, bar(people, largest), people.map(count).join(" + ")];
  });
  const legend = series.map(({ name }, band) => `${stretch(band, 1)} ${label(name)}`).join("   ");
  const hidden = places.length - shown.length;
  return [
    `Balance   ${legend}`,
    ...columns([["place", "size", "gap", "", ""], ...rows], "lrrll"),
    ...(hidden > 0 ? [`  and ${plural(hidden, "more place")}, none with a larger gap`] : []),
  ];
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
