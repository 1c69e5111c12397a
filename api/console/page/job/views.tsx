/** The tabs of a job that has ended. */
import type { JSX } from "preact";
import { Action, Button } from "../ui/action.js";
import { useBench } from "./bench.js";
import { Change } from "./change/change.js";
import { Compare } from "./compare.js";
import { Overview } from "./overview/overview.js";
import { PersonDialog } from "./people/dialog.js";
import { People } from "./people/people.js";
import { PlacePage, Places } from "./places/places.js";
import { Print } from "./places/print.js";

export function Views({ view: [name = "", part] }: { view: string[] }): JSX.Element {
  const bench = useBench();
  const hasAllocation = bench.allocation.result?.assignments !== undefined;
  const tabs: Record<string, [title: string, view: JSX.Element] | false> = {
    "": ["Overview", <Overview key="overview" />],
    places: hasAllocation && ["Places", part === undefined ? <Places /> : <PlacePage key={part} id={part} />],
    people: ["People", <People key="people" list={part} />],
    change: ["Change and run again", <Change key="change" />],
    compare: hasAllocation && ["Compare", <Compare key="compare" other={part} />],
  };
  const current = name === "print" ? "places" : Object.hasOwn(tabs, name) && tabs[name] ? name : "";
  const person = bench.person.value;
  return (
    <>
      <nav class="tabs" aria-label="This job">
        {Object.entries(tabs).map(
          ([own, tab]) =>
            tab && (
              <a
                key={own}
                href={own ? bench.href(own) : bench.href()}
                aria-current={own === current ? "page" : undefined}
              >
                {tab[0]}
              </a>
            ),
        )}
      </nav>
      {name === "print" ? <Print only={part} /> : (tabs[current] || [])[1]}
      {person !== undefined && <PersonDialog key={person} id={person} />}
      <div role="status" class="waiting">
        {bench.waiting && name !== "change" && (
          <div class="actions">
            <span>Waiting for another run: {bench.waiting}.</span>
            <a href={bench.href("change")}>Review</a>
            <Button onClick={() => bench.discard()}>Discard</Button>
            <Action class="primary" work={(signal) => bench.runAgain(signal)}>
              Run again
            </Action>
          </div>
        )}
      </div>
    </>
  );
}
