/** Pins, changed rules and a later roster, each of which makes a new job of this one. */
import type { JSX } from "preact";
import { draftFrom } from "../../new/from-job.js";
import { RunFields } from "../../rules/run.js";
import { KEEP } from "../../rules/words.js";
import { Action, Button } from "../../ui/action.js";
import { Tick } from "../../ui/fields.js";
import { DropZone } from "../../ui/files.js";
import { Card, Fold, Note } from "../../ui/layout.js";
import { useBench } from "../bench.js";
import { Pins } from "./pins.js";
import { Rules } from "./rules.js";

export function Change(): JSX.Element {
  const bench = useBench();
  const { allocation, waiting } = bench;
  const { source, result, canBeKept } = allocation;
  const hasEarlierPlaces = allocation.instance.people.some(({ previous }) => previous !== undefined);
  const later = source.tables
    ? "The table of people as it is now; a new table of places too, if that has changed."
    : "The JSON instance as it is now, or all of its tables.";
  return (
    <>
      <div class="pair">
        <Pins />
        <Card title="Use a later roster">
          <DropZone onFiles={(files) => draftFrom(bench, files)}>{later}</DropZone>
          <Note>
            You see how it is read before it runs. Your rules and pins stay
            {canBeKept && ", and as few as can be are moved"}.
          </Note>
        </Card>
      </div>
      <Card title="Change a rule">
        <Rules />
        {source.tables && (
          <div class="actions">
            <Button onClick={() => draftFrom(bench)}>Set other rules from the columns</Button>
            <Note>Such as another column to balance, friends or priorities.</Note>
          </div>
        )}
      </Card>
      <Card title="Run again">
        {(canBeKept || hasEarlierPlaces) && (
          <Tick
            {...KEEP}
            value={bench.keep.value}
            onChange={(isOn) => {
              bench.keep.value = isOn;
            }}
          />
        )}
        {!canBeKept && result?.assignments && (
          <Note>Some rows are split over several places, so this allocation cannot be kept.</Note>
        )}
        <Fold title="Lottery and time" isWanted={result?.status === "unknown"}>
          <div class="fields">
            <RunFields
              options={bench.options.value}
              onChange={(options) => {
                bench.options.value = options;
              }}
              usualStall={bench.usualStall}
              offersTradeoff={allocation.hasTradeoff}
            />
          </div>
        </Fold>
        <div class="actions">
          <Action class="primary large" work={(signal) => bench.runAgain(signal)}>
            Run again
          </Action>
          {waiting && <Button onClick={() => bench.discard()}>Discard the changes</Button>}
          <Note>
            {waiting ? `With ${waiting}.` : "Nothing is changed yet."} This run stays as it is, to compare with.
          </Note>
        </div>
      </Card>
    </>
  );
}
