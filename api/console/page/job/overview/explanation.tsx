/** Why there is no allocation, and each change that gives one, a click away. */
import type { JSX } from "preact";
import type { Instance } from "../../../../../shared/instance/schema.js";
import type { Remedy, Explanation as Why } from "../../../../../shared/result.js";
import type { Changes } from "../../../../../shared/service/rerun.js";
import { count } from "../../../../../shared/wording/numbers.js";
import { Action } from "../../ui/action.js";
import { Card, capitalised, Note } from "../../ui/layout.js";
import { useBench } from "../bench.js";

const NAMES_SHOWN = 40;
const LONGEST_NAME = 60;

export function Explanation({ explanation }: { explanation: Why }): JSX.Element {
  const bench = useBench();
  const { message, places, groups, people = [], smallestTolerance, workingTolerance, remedies = [] } = explanation;
  const tolerance = smallestTolerance ?? workingTolerance;
  const ways = remedies.map((remedy) => ({
    message: remedy.message,
    note: "",
    changes: (): Changes => changesOf(bench.allocation.instance, remedy),
  }));
  if (tolerance !== undefined) {
    const note = smallestTolerance === undefined ? "A smaller one might work too." : "No smaller one works.";
    ways.unshift({ message: `set the tolerance to ${count(tolerance)}`, note, changes: () => ({ tolerance }) });
  }
  return (
    <Card title="Why there is no allocation">
      <p class="reason">{message}.</p>
      <Names title="People" names={people} />
      <Names title="Places" names={places} />
      <Names title={explanation.attribute === undefined ? "Groups" : "Values"} names={groups} />
      {ways.length > 0 && <h3>Any one of these gives an allocation</h3>}
      <ul class="remedies">
        {ways.map(({ message: way, note, changes }) => (
          <li key={way} class="actions">
            <span>
              {capitalised(way)}. <small>{note}</small>
            </span>
            <Action
              class="primary"
              label={`Do this and run again: ${way}`}
              work={(signal) =>
                bench.run(way.length > LONGEST_NAME ? "looser rules" : way, { changes: changes() }, signal)
              }
            >
              Do this and run again
            </Action>
          </li>
        ))}
      </ul>
      <Note>
        {ways.length > 0 ? "Or" : "No single small change was found that helps, so"}{" "}
        <a href={bench.href("change")}>change the rules yourself</a>.
      </Note>
    </Card>
  );
}

/** The fields that a remedy's edits fall in, with the edits made. */
function changesOf(instance: Instance, { edits }: Remedy): Changes {
  type Node = Record<string | number, unknown>;
  const fields = new Set(edits.map(({ path }) => path[0] as keyof Instance));
  const changes = structuredClone(Object.fromEntries([...fields].map((field) => [field, instance[field]])));
  for (const { path, value } of edits) {
    const parent = path.slice(0, -1).reduce((node, key) => node[key] as Node, changes as Node);
    parent[path[path.length - 1]] = value;
  }
  return changes;
}

function Names({ title, names }: { title: string; names: string[] }): JSX.Element | null {
  if (names.length === 0) return null;
  return (
    <div class="chips">
      <b>{title}</b>
      {names.slice(0, NAMES_SHOWN).map((name) => (
        <span key={name} class="chip">
          {name}
        </span>
      ))}
      {names.length > NAMES_SHOWN && <small>and {count(names.length - NAMES_SHOWN)} more, in the JSON download</small>}
    </div>
  );
}
