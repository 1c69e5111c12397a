import type { JSX } from "preact";
import type { Result } from "../../../../../shared/result.js";
import type { WhyNot as Answer } from "../../../../../shared/why-not.js";
import { count } from "../../../../../shared/wording/numbers.js";
import { deleteJob, deriveJob, followJob, getJson, jobPath } from "../../server/jobs.js";
import { capitalised, Note, Table } from "../../ui/layout.js";
import { useLoaded } from "../../ui/loaded.js";
import { usePage } from "../../ui/paged.js";
import { STALL_SECONDS, useBench } from "../bench.js";

const MOVES_SHOWN = 10;
const NO_MOVES: NonNullable<Answer["moved"]> = [];

const HEADLINES: Record<Answer["verdict"], string> = {
  "already-there": "They are there already",
  "not-allowed": "A rule forbids it",
  impossible: "It is impossible",
  possible: "It could be done",
  unknown: "No answer in the time allowed",
};

/** The question is a job of its own, which is erased once it is answered or no longer asked. */
async function ask(id: string, person: string, place: string, signal: AbortSignal): Promise<Answer> {
  const question = await deriveJob(id, "why-not", { person, place, options: { stallSeconds: STALL_SECONDS } }, signal);
  try {
    const { summary, error } = await followJob(question.id, signal, () => {});
    const answer = summary && (await getJson<Result>(jobPath(question.id, "/result"), signal)).whyNot;
    if (!answer) throw new Error(error?.message ?? "The question was stopped before it had an answer.");
    return answer;
  } finally {
    deleteJob(question.id, new AbortController().signal).catch(reportError);
  }
}

export function WhyNot({ person, place }: { person: string; place: string }): JSX.Element | undefined {
  const { job, roster } = useBench().allocation;
  const [answer, instead] = useLoaded(
    (signal) => ask(job.id, person, place, signal),
    [],
    "Solving again, with them there…",
  );
  const [moves, pager] = usePage(answer?.moved ?? NO_MOVES, MOVES_SHOWN);
  if (!answer) return instead;
  const { verdict, message, effects: all = [] } = answer;
  // The cost is told only where no rank says as much.
  const effects = all.filter(({ name }) => name !== "cost" || !all.some((other) => other.name === "average-rank"));
  return (
    <section class={`answer ${verdict}`} aria-label="The answer">
      <h3>{HEADLINES[verdict]}</h3>
      <p>{message}</p>
      {moves.length > 0 && (
        <Table
          headers={["Who else would move", "From", "To"]}
          rows={moves.map((move) => [
            [roster.nameOf(move.person), move.person].filter(Boolean).join(", ") +
              ((move.count ?? 1) > 1 ? ` × ${count(move.count ?? 1)}` : ""),
            move.from ?? "No place",
            move.to ?? "No place",
          ])}
        />
      )}
      {pager}
      {effects.length > 0 && (
        <Table
          headers={["What would change", "Now", "Then"]}
          rows={effects.map(({ label, before, after, worse }) => [
            capitalised(label),
            count(before),
            <span key="after" class={worse ? "worse" : "better"}>
              {count(after)} ({worse ? "worse" : "better"})
            </span>,
          ])}
        />
      )}
      {moves.length > 0 && <Note>This names other people: leave them out of what you tell a family.</Note>}
    </section>
  );
}
