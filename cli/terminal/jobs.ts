import type { Batch, Job, Summary } from "../../shared/service/job.js";
import { nameIn } from "../../shared/wording/job-name.js";
import { count, plural } from "../../shared/wording/numbers.js";
import { verdictOf } from "../../shared/wording/outcome.js";
import { describeProgress } from "../../shared/wording/progress.js";
import { columns, label, paragraphs, printable } from "./text.js";

const LONGEST_METADATA = 80;

export function formatJobs(jobs: Job[]): string {
  const rows = jobs.map(({ id, state, summary, size, createdAt, metadata, question }) => {
    const [result, name] = [
      summary?.whyNot?.verdict ?? summary?.status ?? "",
      nameIn(metadata) || (question ? `why not, for ${question.person}` : ""),
    ];
    return [id, state, result, count(size.people), timeOf(createdAt), label(name)];
  });
  return table([["id", "state", "result", "rows", "submitted", "name"], ...rows], "lllrll").join("\n");
}

export function formatJob(job: Job): string {
  const { state, progress, summary, saved, error, size, finishedAt } = job;
  const facts = {
    state: job.cancelRequested && !finishedAt ? `${state}, and asked to stop` : state,
    question: job.question && `why not ${job.question.place} for ${job.question.person}, in ${job.question.job}`,
    progress: progress && !finishedAt && describeProgress(progress),
    saved: saved && describeSummary(saved),
    result: summary && describeSummary(summary),
    error: error && `${error.code}: ${error.message}`,
    size: `${plural(size.people, "row")} of people, ${plural(size.places, "place")}`,
    priority: job.priority,
    attempts: job.attempts > 1 && count(job.attempts),
    batch: job.batchId,
  };
  return paragraphs([factLines(job, facts), job.notices.map(({ message }) => `notice: ${printable(message)}`)]);
}

export function formatBatch(batch: Batch): string {
  const counts = Object.entries(batch.counts).flatMap(([state, jobs]) => (jobs > 0 ? `${count(jobs)} ${state}` : []));
  const jobs = batch.jobs.map(({ id, state }) => [id, state]);
  return paragraphs([factLines(batch, { state: batch.state, jobs: counts.join(", ") }), table(jobs, "ll")]);
}

/** Leaves out the facts that are not there. */
function factLines(subject: Job | Batch, own: Record<string, string | false | null | undefined>): string[] {
  const { id, webhook, metadata, createdAt, finishedAt, expiresAt } = subject;
  const facts = {
    ...own,
    webhook: webhook?.url,
    metadata: metadata !== null && label(JSON.stringify(metadata), LONGEST_METADATA),
    submitted: timeOf(createdAt),
    ended: finishedAt && timeOf(finishedAt),
    expires: expiresAt && timeOf(expiresAt),
  };
  const rows = Object.entries(facts).flatMap(([name, fact]) => (fact ? [[name, fact]] : []));
  return [printable(id), ...table(rows, "ll")];
}

function describeSummary(summary: Summary): string {
  const { status, tolerance, cost, whyNot } = summary;
  if (whyNot) return `${whyNot.verdict}: ${whyNot.message}`;
  const figures = Object.entries({ tolerance, cost }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name} ${count(value)}`,
  );
  return `${[status, ...figures].join(", ")} (${verdictOf(summary)})`;
}

function table(rows: string[][], alignment: string): string[] {
  return columns(
    rows.map((row) => row.map(printable)),
    alignment,
  );
}

/** To the second, in UTC. */
function timeOf(timestamp: string): string {
  return timestamp.replace(/\.\d+Z$/, "Z");
}
