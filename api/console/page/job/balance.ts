import type { PlaceBalance } from "../../../../shared/result.js";
import { count } from "../../../../shared/wording/numbers.js";
import { peopleIn, type Series, seriesOf } from "../../../../shared/wording/series.js";
import { band, box, button, type Child, card, fill, h, note, select, table } from "../dom.js";

const PAGE_SIZE = 50;
/** Fewer places need no filter. */
const MANY_PLACES = 13;
/** As many as `style.css` has colours. */
const MOST_SERIES = 8;

const ORDERS: Record<string, [text: string, compare: (a: PlaceBalance, b: PlaceBalance) => number]> = {
  given: ["In the given order", () => 0],
  gap: ["Largest gap first", (a, b) => b.gap - a.gap],
  size: ["Largest place first", (a, b) => b.size - a.size],
};

/** A stacked bar per place, a page at a time, so that thousands of places cost no more than fifty. */
export function balanceCard(places: PlaceBalance[]): HTMLElement {
  const series = seriesOf(places, MOST_SERIES);
  const hasGroups = series.length > 0;
  const largest = places.reduce((most, { size }) => Math.max(most, size), 1);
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
    .filter(([value]) => hasGroups || value !== "gap")
    .map(([value, [text]]) => [value, text] as const);
  const order = select("order", orders, hasGroups && places.length > PAGE_SIZE ? "gap" : "given", pick);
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
    const cells = page.map((place) => (hasGroups ? cellsOf(place, series, largest) : sizeCellsOf(place, largest)));
    const headers = hasGroups ? ["Place", "People by group", "Size", "Gap / tolerance"] : ["Place", "People", "Size"];
    fill(rows, page.length > 0 ? table("balance", headers, cells) : note("No place has such a name."));
    position.textContent = `${count(first + Math.min(1, page.length))}–${count(first + page.length)} of ${count(picked.length)}`;
    previous.ariaDisabled = String(first === 0);
    next.ariaDisabled = String(first + PAGE_SIZE >= picked.length);
  }

  pick();
  const legend = series.map(({ name }, index) => h("li", {}, h("span", { className: `swatch series-${index}` }), name));
  const pager = places.length > PAGE_SIZE && box("actions pager", position, previous, next);
  return card(
    hasGroups ? "Balance per place" : "People per place",
    hasGroups && h("ul", { className: "legend" }, ...legend),
    places.length >= MANY_PLACES && box("actions", filter, order, pager),
    rows,
  );
}

function sizeCellsOf({ id, size, closed }: PlaceBalance, largest: number): Child[] {
  return [id, closed ? note("closed") : box("bar", band("series-0", size / largest)), count(size)];
}

function cellsOf(place: PlaceBalance, series: Series[], largest: number): Child[] {
  const titles = series.map((one) => `${one.name}: ${count(peopleIn(place, one))}`);
  const bands = series.map((one, index) => {
    const people = peopleIn(place, one);
    const element = band(`series-${index}`, people / largest, { title: titles[index] });
    element.append(h("span", {}, count(people)));
    return people > 0 && element;
  });
  const { gap, tolerance } = place;
  return [
    place.id,
    place.closed ? note("closed") : h("div", { className: "bar", role: "img", ariaLabel: titles.join(", ") }, ...bands),
    count(place.size),
    !place.closed &&
      box("gap", box("track", band("used", gap / Math.max(tolerance, 1))), `${count(gap)} / ${count(tolerance)}`),
  ];
}
