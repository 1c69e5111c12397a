import type { PlaceBalance } from "../../../../shared/result.js";
import {
  type AttributePlace,
  type AttributeView,
  attributesOf,
  viewOf,
} from "../../../../shared/wording/attributes.js";
import { count } from "../../../../shared/wording/numbers.js";
import { seriesOf } from "../../../../shared/wording/series.js";
import { box, button, type Child, card, field, fill, h, note, select, table } from "../dom.js";
import { layoutOf } from "./balance-rows.js";

const PAGE_SIZE = 50;
/** Fewer places need no filter. */
const MANY_PLACES = 13;
/** As many as `style.css` has colours. */
const MOST_SERIES = 8;

/** The option for the groups. Those for attributes go by number, as any name may be an attribute's. */
const GROUPS = ["groups", "group"] as const;

const ORDERS: Record<string, [text: string, compare: (a: PlaceBalance, b: PlaceBalance) => number]> = {
  given: ["In the given order", () => 0],
  gap: ["Largest gap first", (a, b) => b.gap - a.gap],
  size: ["Largest place first", (a, b) => b.size - a.size],
};

/** The groups or one attribute at a time; with neither, the sizes. */
export function balanceCard(places: PlaceBalance[]): HTMLElement {
  const attributes = attributesOf(places);
  const hasGroups = Object.keys(places[0]?.counts ?? {}).length > 0;
  if (attributes.length === 0) return card(hasGroups ? "Balance per place" : "People per place", ...placeList(places));
  const list = box("stack");
  const options = [...(hasGroups ? [GROUPS] : []), ...attributes.map((name, index) => [`${index}`, name] as const)];
  const show = (chosen: string): void => {
    const view = chosen === GROUPS[0] ? undefined : viewOf(places, attributes[Number(chosen)]);
    fill(list, ...placeList(view?.places ?? places, view));
  };
  const [[first]] = options;
  show(first);
  return card("Balance per place", box("actions", field("Attribute", select("attribute", options, first, show))), list);
}

/** A row per place, a page at a time, so that thousands of places cost no more than fifty. */
function placeList(places: AttributePlace[], view?: AttributeView): Child[] {
  const series = seriesOf(places, MOST_SERIES, view ? "values" : "groups");
  const { headers, cellsOf } = layoutOf(places, series, view);
  const hasGaps = view !== undefined || series.length > 0;
  const rows = box("");
  const position = h("span", { className: "note", role: "status" });
  const previous = button("Previous", () => show(first - PAGE_SIZE));
  const next = button("Next", () => show(first + PAGE_SIZE));
  const filter = h("input", {
    type: "search",
    ariaLabel: "Filter places",
    placeholder: "Filter places",
    oninput: pick,
  });
  const orders = Object.entries(ORDERS)
    .filter(([value]) => hasGaps || value !== "gap")
    .map(([value, [text]]) => [value, text] as const);
  const order = select("order", orders, hasGaps && places.length > PAGE_SIZE ? "gap" : "given", pick);
  order.ariaLabel = "Order of places";
  let picked = places;
  let first = 0;

  function pick(): void {
    const wanted = filter.value.trim().toLowerCase();
    picked = places.filter(({ id }) => id.toLowerCase().includes(wanted)).sort(ORDERS[order.value][1]);
    show(0);
  }

  function show(start: number): void {
    if (start < 0 || start >= Math.max(picked.length, 1)) return;
    first = start;
    const page = picked.slice(first, first + PAGE_SIZE);
    fill(rows, page.length > 0 ? table("balance", headers, page.map(cellsOf)) : note("No place has such a name."));
    position.textContent = `${count(first + Math.min(1, page.length))}–${count(first + page.length)} of ${count(picked.length)}`;
    previous.ariaDisabled = String(first === 0);
    next.ariaDisabled = String(first + PAGE_SIZE >= picked.length);
  }

  pick();
  const legend = series.map(({ name }, index) => h("li", {}, h("span", { className: `swatch series-${index}` }), name));
  const pager = places.length > PAGE_SIZE && box("actions pager", position, previous, next);
  return [
    series.length > 0 && h("ul", { className: "legend" }, ...legend),
    places.length >= MANY_PLACES && box("actions", filter, order, pager),
    rows,
  ];
}
