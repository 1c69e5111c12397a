/** What the balance shows of one place: its size alone, a stacked bar, or a mean. */
import { type AttributePlace, type AttributeView, figureOf } from "../../../../shared/wording/attributes.js";
import { count } from "../../../../shared/wording/numbers.js";
import { peopleIn, type Series } from "../../../../shared/wording/series.js";
import { band, box, type Child, h, note } from "../dom.js";

interface Layout {
  headers: string[];
  cellsOf: (place: AttributePlace) => Child[];
}

/** Without a `view`, the series are the groups. */
export function layoutOf(places: AttributePlace[], series: Series[], view?: AttributeView): Layout {
  const largest = places.reduce((most, { size }) => Math.max(most, size), 1);
  const cells = (place: AttributePlace, held: Child): Child[] => [
    place.id,
    place.closed ? note("closed") : held,
    count(place.size),
  ];
  if (!view && series.length === 0) {
    return {
      headers: ["Place", "People", "Size"],
      cellsOf: (place) => cells(place, box("bar", band("series-0", place.size / largest))),
    };
  }
  return {
    headers: ["Place", view?.isMean ? "Level" : `People by ${view ? "value" : "group"}`, "Size", "Gap / tolerance"],
    cellsOf: (place) => [
      ...cells(place, view?.isMean ? `mean ${figureOf(view, place.mean)}` : stackedBar(place, series, largest)),
      !place.closed && gauge(place, view),
    ],
  };
}

function stackedBar(place: AttributePlace, series: Series[], largest: number): HTMLElement {
  const titles = series.map((one) => `${one.name}: ${count(peopleIn(place, one))}`);
  const bands = series.map((one, index) => {
    const people = peopleIn(place, one);
    const element = band(`series-${index}`, people / largest, { title: titles[index] });
    element.append(h("span", {}, count(people)));
    return people > 0 && element;
  });
  return h("div", { className: "bar", role: "img", ariaLabel: titles.join(", ") }, ...bands);
}

function gauge({ gap, tolerance }: AttributePlace, view?: AttributeView): HTMLElement {
  const text = `${view ? figureOf(view, gap) : count(gap)} / ${count(tolerance)}`;
  return box("gap", box("track", band("used", gap / (tolerance || 1))), text);
}
