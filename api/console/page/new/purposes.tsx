/** What the user wants done, with templates and examples of each. */
import type { JSX } from "preact";
import { EXAMPLES, type Example, type Purpose, TEMPLATES } from "../../examples.js";
import { getBlob } from "../server/jobs.js";
import { Button } from "../ui/action.js";
import type { Draft } from "./draft.js";

const PURPOSES: Record<Purpose, { title: string; about: string }> = {
  places: {
    title: "Places by preference",
    about: "People rank schools, projects or placements, and each has so many seats.",
  },
  teams: {
    title: "Teams and classes",
    about: "One list of people is split evenly, with a good mix and friends together.",
  },
};

export function Purposes({ draft }: { draft: Draft }): JSX.Element {
  return (
    <fieldset class="purposes">
      <legend class="unseen">What do you want to do?</legend>
      {(Object.keys(PURPOSES) as Purpose[]).map((purpose) => (
        <div key={purpose} class="card purpose">
          <label>
            <input
              type="radio"
              name="purpose"
              checked={draft.purpose.value === purpose}
              onChange={() => choose(draft, purpose)}
            />
            <b>{PURPOSES[purpose].title}</b>
            <small>{PURPOSES[purpose].about}</small>
          </label>
          <p class="note">
            Download a template:{" "}
            {TEMPLATES[purpose].map(({ title, file }, index) => (
              <span key={file}>
                {index > 0 && " and "}
                <a href={`console/${file}`} download={`${title}.csv`}>
                  {title}.csv
                </a>
              </span>
            ))}
            . Or try an example, with made-up data:
          </p>
          <div class="examples">
            {EXAMPLES.filter((example) => example.purpose === purpose).map((example) => (
              <Button key={example.title} class="example" onClick={() => load(draft, example)}>
                <b>{example.title}</b>
                <small>{example.about}</small>
              </Button>
            ))}
          </div>
        </div>
      ))}
    </fieldset>
  );
}

function choose(draft: Draft, purpose: Purpose): void {
  draft.purpose.value = purpose;
  if (purpose === "places") draft.choices.set("teams", undefined);
}

function load(draft: Draft, { purpose, title, files, options }: Example): void {
  draft.change(async (signal) => {
    const loading = Object.entries(files).map(async ([role, name]) => [
      role,
      new File([await getBlob(`console/${name}`, signal)], name),
    ]);
    const loaded = Object.fromEntries(await Promise.all(loading));
    draft.start(loaded.instance ?? loaded, options);
    draft.purpose.value = purpose;
    draft.name.value = title;
    draft.isExample = true;
    draft.previews.hasManyRows.value = true;
  });
  void draft
    .settle()
    .then(() => requestAnimationFrame(() => document.querySelector(".drop")?.closest("section")?.scrollIntoView()));
}
