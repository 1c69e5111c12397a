/** Two runs: their figures side by side, the rules that differ, and who moved. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Result } from "../../../../shared/result.js";
import type { Job } from "../../../../shared/service/job.js";
import { costsAreRanks } from "../../../../shared/wording/choices.js";
import { headlineFigures } from "../../../../shared/wording/figures.js";
import { count, plural } from "../../../../shared/wording/numbers.js";
import { verdictOf } from "../../../../shared/wording/outcome.js";
import { goTo, hrefOf } from "../address.js";
import { nameOf, timeOf } from "../job-labels.js";
import { getJson, jobPath, listJobs } from "../server/jobs.js";
import { type Entry, Select } from "../ui/fields.js";
import { Card, capitalised, Note, Sentences, Table } from "../ui/layout.js";
import { useLoaded } from "../ui/loaded.js";
import { usePage } from "../ui/paged.js";
import { type Allocation, loadAllocation, type Seat } from "./allocation.js";
import { useBench } from "./bench.js";
import { PersonCell, rankWord } from "./people/table.js";
import { rulesUsed } from "./rules-used.js";

const JOBS_OFFERED = 100;
const PAGE_SIZE = 50;

type Pair = { now: Allocation; before: Allocation };

export function Compare({ other: given }: { other?: string }): JSX.Element {
  const { job } = useBench().allocation;
  const other = given ?? job.rerunOf ?? "";
  const [page, instead] = useLoaded((signal) => listJobs(JOBS_OFFERED, undefined, signal), []);
  const offered = page?.jobs.filter(({ id, summary }) => id !== job.id && summary) ?? [];
  const entries = offered.map((own): Entry => [own.id, `${nameOf(own)} (${timeOf(own.createdAt)})`]);
  const unlisted: Entry[] = offered.some(({ id }) => id === other) ? [] : [[other, other ? "An older run" : "Choose…"]];
  return (
    <>
      <div class="card">
        {instead ?? (
          <Select
            label="Compare with"
            help={offered.length === 0 ? "There is no other run yet. Change something and run again." : undefined}
            entries={[...unlisted, ...entries]}
            value={other}
            onChange={(id) => goTo("jobs", job.id, "compare", id)}
          />
        )}
      </div>
      {other && <Comparison key={other} other={other} />}
    </>
  );
}

function Comparison({ other }: { other: string }): JSX.Element | undefined {
  const now = useBench().allocation;
  const [before, instead] = useLoaded(
    async (signal) => loadAllocation(await getJson<Job>(jobPath(other), signal), signal),
    [],
  );
  if (!before) return instead;
  return (
    <>
      <div class="pair">
        <Figures now={now} before={before} />
        <RulesThatDiffer now={now} before={before} />
      </div>
      {before.result?.assignments && <Moves now={now} before={before} />}
    </>
  );
}

function Figures({ now, before }: Pair): JSX.Element {
  const [ours, theirs] = [now, before].map(
    ({ result }) =>
      new Map((result?.assignments ? headlineFigures(result) : []).map((figure) => [figure.name, figure])),
  );
  // Each run counts its moves from its own earlier places, so those figures do not compare.
  const names = [...new Set([...ours.keys(), ...theirs.keys()])].filter((name) => name !== "moves");
  const rows = names.map((name) => {
    const [own, old] = [ours.get(name), theirs.get(name)];
    const differs = own && old && own.value !== old.value;
    const trend = differs && (own.value > old.value === !!own.higherIsBetter ? "better" : "worse");
    return [
      capitalised((own ?? old)?.label ?? ""),
      old?.text ?? "–",
      <span key="now" class={trend || undefined}>
        {own?.text ?? "–"} {trend && <small>({trend})</small>}
      </span>,
    ];
  });
  // Where the costs are such as journeys, their total says more than the ranks do.
  const isTelling = (result?: Result): boolean =>
    result?.cost !== undefined && !result.unplaced?.length && !costsAreRanks(result);
  const costs = [before, now].every(({ result, source }) => isTelling(result) && !source.standing?.priorities);
  if (costs) rows.push(["Total cost", ...[before, now].map(({ result }) => count(result?.cost ?? 0))]);
  const verdicts = [before, now].map(({ result }) => (result ? verdictOf(result) : "no result"));
  return (
    <Card title="Figures">
      <Table headers={["Figure", "The other run", "This run"]} rows={[["Outcome", ...verdicts], ...rows]} />
      <a href={hrefOf("jobs", before.job.id)}>Open {nameOf(before.job)}</a>
    </Card>
  );
}

function RulesThatDiffer({ now, before }: Pair): JSX.Element {
  const sides = useMemo(() => {
    const [ours, theirs] = [now, before].map(rulesUsed);
    return [
      ["Only in this run", ours.filter((rule) => !theirs.includes(rule))],
      ["Only in the other", theirs.filter((rule) => !ours.includes(rule))],
    ] as const;
  }, [now, before]);
  const differing = sides.filter(([, rules]) => rules.length > 0);
  return (
    <Card title="Rules that differ">
      {differing.length === 0 && (
        <Note>Their summaries are the same. Single choices or capacities may still differ.</Note>
      )}
      {differing.map(([title, rules]) => (
        <div key={title}>
          <h3>{title}</h3>
          <Sentences label={title} sentences={rules} />
        </div>
      ))}
    </Card>
  );
}

function Moves({ now, before }: Pair): JSX.Element {
  const { ids, summary } = useMemo(() => differences({ now, before }), [now, before]);
  const [page, pager] = usePage(ids, PAGE_SIZE);
  const where = (seats: Seat[], absent: string): string =>
    seats
      .map(
        ({ place = "No place", rank, count: people }) =>
          place + (people > 1 ? ` × ${count(people)}` : "") + (rank ? ` (${rankWord(rank)})` : ""),
      )
      .join(", ") || absent;
  const cellsOf = (id: string): (JSX.Element | string)[] => [
    now.seatsOf(id).length > 0 ? <PersonCell id={id} /> : before.roster.titleOf(id),
    where(before.seatsOf(id), "Not in that run"),
    where(now.seatsOf(id), "Not in this run"),
  ];
  return (
    <Card title="Who moved">
      <div class="actions">
        <p>{summary}</p>
        {pager}
      </div>
      {page.length > 0 && (
        <Table class="stacked" headers={["Person", "The other run", "This run"]} rows={page.map(cellsOf)} />
      )}
    </Card>
  );
}

/** Those who are elsewhere, then those who are in one run only. */
function differences({ now, before }: Pair): { ids: string[]; summary: string } {
  const idsOf = ({ instance }: Allocation): string[] => instance.people.map(({ id }) => String(id));
  const layoutOf = (seats: Seat[]): string =>
    JSON.stringify(seats.map(({ place, count: people }) => [place, people]).sort());
  const isIn = (allocation: Allocation, id: string): boolean => allocation.seatsOf(id).length > 0;
  const ours = idsOf(now);
  const moved = ours.filter((id) => isIn(before, id) && layoutOf(now.seatsOf(id)) !== layoutOf(before.seatsOf(id)));
  const come = ours.filter((id) => !isIn(before, id));
  const gone = idsOf(before).filter((id) => !isIn(now, id));
  const [one, many] = now.instance.people.some((person) => (person.count ?? 1) > 1)
    ? ["row", "rows"]
    : ["person", "people"];
  const parts = [
    moved.length > 0
      ? `${plural(moved.length, `${one} is`, `${many} are`)} placed differently.`
      : "Nobody is placed differently.",
    come.length > 0 && `${count(come.length)} in this run only.`,
    gone.length > 0 && `${count(gone.length)} in the other only.`,
  ];
  return { ids: [...moved, ...come, ...gone], summary: parts.filter(Boolean).join(" ") };
}
