/** What a draft takes over from an earlier run, each part of which can be left behind. */
import type { JSX } from "preact";
import { someOf } from "../../../../shared/names/quote.js";
import { hrefOf } from "../address.js";
import { nameOf } from "../job-labels.js";
import { KEEP } from "../rules/words.js";
import { Button } from "../ui/action.js";
import { Tick } from "../ui/fields.js";
import { Card, capitalised } from "../ui/layout.js";
import type { Draft } from "./draft.js";
import type { Origin } from "./origin.js";

const CHANGED: Record<string, string> = {
  places: "the places and their seats",
  together: "who must be together",
  apart: "who must be apart",
  allowUnplaced: "the waiting list",
  evenSizes: "even sizes",
  worstCost: "the worst choice",
};
const PINS_NAMED = 3;

type Props = { draft: Draft; origin: Origin };

export function OriginCard({ draft, origin: { job, result } }: Props): JSX.Element {
  return (
    <Card title="From the earlier run">
      <p>
        This goes on from <a href={hrefOf("jobs", job.id)}>{nameOf(job)}</a>, which stays as it is.
      </p>
      {result && (
        <Tick
          {...KEEP}
          value={draft.previous.value === result}
          onChange={(isOn) => draft.keep(isOn ? result : undefined)}
        />
      )}
    </Card>
  );
}

/** These overrule the tables and the fields. */
export function ByHand({ draft, origin }: Props): JSX.Element | null {
  const { pins, changes } = origin;
  const amend = (parts: Partial<Origin>): void => {
    draft.origin.value = { ...origin, ...parts };
    draft.change();
  };
  const drop = (field: string): void =>
    amend({ changes: Object.fromEntries(Object.entries(changes).filter(([name]) => name !== field)) });
  const pinned = someOf(
    pins,
    ({ person, place }) => (place === null ? `${person} released` : `${person} to ${place}`),
    ", ",
    PINS_NAMED,
  );
  const parts = [
    ...(pins.length > 0 ? [{ what: `your pins (${pinned})`, undo: () => amend({ pins: [] }) }] : []),
    ...Object.keys(changes).map((field) => ({
      what: `your changes to ${CHANGED[field] ?? `the ${field}`}`,
      undo: () => drop(field),
    })),
  ];
  if (parts.length === 0) return null;
  return (
    <section class="notices" aria-label="Set by hand">
      <b>Set by hand, and kept whatever the files and fields above say</b>
      <ul>
        {parts.map(({ what, undo }) => (
          <li key={what}>
            {capitalised(what)}.{" "}
            <Button class="link" label={`Drop ${what}`} onClick={undo}>
              Drop
            </Button>
          </li>
        ))}
      </ul>
    </section>
  );
}
