/** How one place is mixed, in the groups or in one attribute. */
import type { JSX } from "preact";
import type { PlaceBalance } from "../../../../../shared/result.js";
import {
  type AttributePlace,
  type AttributeView,
  attributesOf,
  figureOf,
  viewOf,
} from "../../../../../shared/wording/attributes.js";
import { count } from "../../../../../shared/wording/numbers.js";
import { peopleIn, type Series, seriesOf } from "../../../../../shared/wording/series.js";
import { Band } from "../../ui/layout.js";

/** As many as the style sheet has colours. */
const MOST_SERIES = 8;

export interface Mix {
  title: string;
  /** Absent for the groups. */
  view?: AttributeView;
  /** In the result's order. */
  places: AttributePlace[];
  series: Series[];
}

type At = { mix: Mix; index: number };

export function mixesOf(places: PlaceBalance[]): Mix[] {
  const groups = { title: "Groups", places, series: seriesOf(places, MOST_SERIES) };
  const attributes = attributesOf(places).map((title): Mix => {
    const view = viewOf(places, title);
    return { title, view, places: view.places, series: seriesOf(view.places, MOST_SERIES, "values") };
  });
  return groups.series.length > 0 ? [groups, ...attributes] : attributes;
}

export function Legend({ mix, isTitled }: { mix: Mix; isTitled?: boolean }): JSX.Element | null {
  if (mix.series.length === 0) return null;
  return (
    <ul class="legend">
      {isTitled && <li class="note">{mix.title}</li>}
      {mix.series.map(({ name }, index) => (
        <li key={index}>
          <span class={`swatch series-${index}`} />
          {name}
        </li>
      ))}
    </ul>
  );
}

/** `whole` people fill the bar. */
export function MixBar({ mix: { view, places, series }, index, whole }: At & { whole: number }): JSX.Element {
  const place = places[index];
  if (view?.isMean) return <span>average {figureOf(view, place.mean)}</span>;
  const people = series.map((one) => peopleIn(place, one));
  const titles = series.map(({ name }, at) => `${name}: ${count(people[at])}`);
  return (
    <div class="bar" role="img" aria-label={titles.join(", ")}>
      {people.map(
        (own, at) =>
          own > 0 && (
            <Band key={at} class={`series-${at}`} share={own / whole} title={titles[at]}>
              <span>{count(own)}</span>
            </Band>
          ),
      )}
    </div>
  );
}

export function SizeBar({ share }: { share: number }): JSX.Element {
  return (
    <div class="bar">
      <Band class="series-0" share={share} />
    </div>
  );
}

export function gapOf({ mix: { view, places }, index }: At): string {
  const { gap } = places[index];
  return view ? figureOf(view, gap) : count(gap);
}

export function Gauge(at: At): JSX.Element {
  const { gap, tolerance } = at.mix.places[at.index];
  return (
    <div class="gap">
      <div class="track">
        <Band class="used" share={gap / (tolerance || 1)} />
      </div>
      {gapOf(at)} / {count(tolerance)}
    </div>
  );
}
