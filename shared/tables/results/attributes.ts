/** The tables of a result that say how attributes are spread over the places. */
import type { Result } from "../../result.js";
import { type AttributePlace, type AttributeView, attributesOf, viewOf } from "../../wording/attributes.js";
import type { Cell } from "../sheet.js";

/** A row for each attribute, place and value; for a mean, one for each place. The groups come first, as `group`. */
export function balanceRows({ places = [] }: Result): Cell[][] {
  const rowsOf = (attribute: string, seen: AttributePlace[], isMean = false): Cell[][] =>
    seen.flatMap(({ id, counts, mean = "", gap, tolerance }): Cell[][] =>
      isMean
        ? [[attribute, id, "", "", mean, gap, tolerance]]
        : Object.entries(counts).map(([value, people]) => [attribute, id, value, people, "", gap, tolerance]),
    );
  return [
    ["attribute", "place", "value", "count", "mean", "gap", "tolerance"],
    ...rowsOf("group", places),
    ...attributesOf(places).flatMap((attribute) => {
      const view = viewOf(places, attribute);
      return rowsOf(attribute, view.places, view.isMean);
    }),
  ];
}

/** By title: a table for each attribute, with a row for each place. */
export function attributeTables({ places = [] }: Result): [title: string, rows: Cell[][]][] {
  return attributesOf(places).map((attribute) => [`By ${attribute}`, attributeRows(viewOf(places, attribute))]);
}

/** The headers name the attribute, as the name of a sheet may have to be cut. */
function attributeRows({ attribute, isMean, places }: AttributeView): Cell[][] {
  const values = Object.keys(places[0].counts);
  return [
    ["place", "size", "gap", "tolerance", ...(isMean ? ["mean"] : values).map((value) => `${attribute}: ${value}`)],
    ...places.map(({ id, size, gap, tolerance, counts, mean = "" }) => [
      id,
      size,
      gap,
      tolerance,
      ...(isMean ? [mean] : values.map((value) => counts[value])),
    ]),
  ];
}
