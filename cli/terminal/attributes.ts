/** The attributes of each place, side by side. */
import type { PlaceBalance } from "../../shared/result.js";
import { type AttributeView, attributesOf, figureOf, viewOf } from "../../shared/wording/attributes.js";
import { count, plural } from "../../shared/wording/numbers.js";
import { peopleIn, seriesOf } from "../../shared/wording/series.js";
import { placesShown } from "./places.js";
import { columns, label, widthOf } from "./text.js";

const MOST_VALUES = 6;
/** In characters. */
const LONGEST_ATTRIBUTE = 20;
const LONGEST_VALUE = 9;
/** In cells of the terminal. */
const WIDEST = 120;

/** Two rows of headings, and then a row for each place that is shown. */
interface Block {
  rows: string[][];
  alignment: string;
}

/** Of many places, those whose gaps use up most of the tolerances. Of many attributes, those that fit. */
export function attributeLines(places: PlaceBalance[]): string[] {
  const views = attributesOf(places).map((attribute) => viewOf(places, attribute));
  if (views.length === 0) return [];
  const strain = places.map((_, at) =>
    views.reduce((sum, view) => sum + view.places[at].gap / (view.tolerance || 1), 0),
  );
  const { shown, rest } = placesShown([...places.keys()], (a, b) => strain[b] - strain[a], "none more uneven");

  const sizes = shown.map((at) => [label(places[at].id), places[at].closed ? "closed" : count(places[at].size)]);
  let table: Block = { rows: [["", ""], ["place", "size"], ...sizes], alignment: "lr" };
  let hidden = 0;
  for (const view of views) {
    const wider = beside(table, blockOf(view, shown));
    if (view === views[0] || widthOf(columns(wider.rows, wider.alignment)[1]) <= WIDEST) table = wider;
    else hidden++;
  }
  const more = `  and ${plural(hidden, "more attribute")}, too wide to show`;
  return ["Attributes per place", ...columns(table.rows, table.alignment), ...rest, ...(hidden > 0 ? [more] : [])];
}

function blockOf(view: AttributeView, shown: number[]): Block {
  const series = seriesOf(view.places, MOST_VALUES, "values");
  const names = series.map(({ name, groups }) => (groups.length > 1 ? "others" : label(name, LONGEST_VALUE)));
  const cells = shown.map((at) => {
    const place = view.places[at];
    const held = view.isMean
      ? figureOf(view, place.mean)
      : series.map((one) => count(peopleIn(place, one))).join(" + ");
    return place.closed ? ["", ""] : [held, figureOf(view, place.gap)];
  });
  const headings = [
    [label(view.attribute, LONGEST_ATTRIBUTE), ""],
    [view.isMean ? "mean" : names.join(" + "), "gap"],
  ];
  return { rows: [...headings, ...cells], alignment: "rr" };
}

/** An empty column sets the two apart. */
function beside(left: Block, right: Block): Block {
  return {
    rows: left.rows.map((row, index) => [...row, "", ...right.rows[index]]),
    alignment: `${left.alignment}l${right.alignment}`,
  };
}
