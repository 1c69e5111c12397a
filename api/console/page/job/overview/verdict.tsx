/** The answer in a sentence and a few figures, and the ways to take it away. */
import type { JSX } from "preact";
import type { Result } from "../../../../../shared/result.js";
import { tablesOf } from "../../../../../shared/tables/result-tables.js";
import { headlineFigures } from "../../../../../shared/wording/figures.js";
import { meaningOf } from "../../../../../shared/wording/outcome.js";
import { stemOf } from "../../job-labels.js";
import { getBlob, jobPath } from "../../server/jobs.js";
import { Action } from "../../ui/action.js";
import { capitalised, Fold, Note } from "../../ui/layout.js";
import { save } from "../../ui/save.js";
import { useBench } from "../bench.js";

export function Verdict({ result }: { result: Result }): JSX.Element {
  const bench = useBench();
  const { error, rerunOf } = bench.allocation.job;
  const hasAllocation = result.assignments !== undefined;
  // A saved allocation is marked as cancelled, whatever ended its job.
  const meaning = meaningOf(error ? { ...result, stopReason: "finished" } : result);
  return (
    <section class={`card verdict ${result.status}`} aria-label="Result">
      <p class="lead">{meaning}</p>
      {error && <Note>This is the best that the job had saved when it failed: {error.message}</Note>}
      {result.status === "unknown" && (
        <Note>
          A longer time limit or looser rules may find one: <a href={bench.href("change")}>change them and run again</a>
          .
        </Note>
      )}
      {hasAllocation && (
        <>
          <Figures result={result} />
          <div class="actions">
            <Download
              class="primary"
              text="Your sheet, with places"
              query="format=xlsx&table=people"
              ending="with places.xlsx"
            />
            <a class="button" href={bench.href("print")}>
              Print the lists
            </a>
            {rerunOf && (
              <a class="button" href={bench.href("compare", rerunOf)}>
                Compare with the run before
              </a>
            )}
          </div>
        </>
      )}
      <Fold title={hasAllocation ? "Other downloads" : "Downloads"}>
        <div class="actions">
          <Download text="Everything, for Excel" query="format=xlsx" ending="result.xlsx" />
          {hasAllocation && (
            <Download text="Your sheet (CSV)" query="format=csv&table=people" ending="with places.csv" />
          )}
          {tablesOf(result).map(({ table, title }) => (
            <Download
              key={table}
              text={`${title} (CSV)`}
              query={`format=csv&table=${table}`}
              ending={`${title.toLowerCase()}.csv`}
            />
          ))}
          <Download text="JSON" query="format=json" ending="result.json" />
        </div>
      </Fold>
    </section>
  );
}

export function NoResult(): JSX.Element {
  const bench = useBench();
  const { error } = bench.allocation.job;
  return (
    <section class="card verdict" aria-label="Result">
      <p class="lead">
        {error ? "The job failed before it had an answer." : "The job was stopped before it had an answer."}
      </p>
      {error && <p>{error.message}</p>}
      <div class="actions">
        <Action class="primary" work={(signal) => bench.runAgain(signal)}>
          Run it again
        </Action>
      </div>
    </section>
  );
}

function Figures({ result }: { result: Result }): JSX.Element {
  return (
    <dl class="figures">
      {headlineFigures(result).map(({ name, label, text, note }) => (
        <div key={name}>
          <dt>{capitalised(label)}</dt>
          <dd>
            <b>{text}</b>
            <small>{note}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Download({
  text,
  query,
  ending,
  ...props
}: {
  text: string;
  query: string;
  ending: string;
  class?: string;
}): JSX.Element {
  const { job } = useBench().allocation;
  const name = `${stemOf(job)} ${ending}`;
  const download = async (signal: AbortSignal): Promise<void> =>
    save(await getBlob(jobPath(job.id, `/result?${query}`), signal), name);
  return (
    <Action {...props} work={download}>
      {text}
    </Action>
  );
}
