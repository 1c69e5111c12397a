import type { JSX } from "preact";
import type { Job } from "../../../../shared/service/job.js";
import { goTo, hrefOf } from "../address.js";
import { Badge, isActive, nameOf, sizeOf, timeOf } from "../job-labels.js";
import { deleteJob, followJob } from "../server/jobs.js";
import { Action } from "../ui/action.js";
import { Notices } from "../ui/alerts.js";
import { Card, Title } from "../ui/layout.js";
import { useLoaded } from "../ui/loaded.js";
import { loadAllocation } from "./allocation.js";
import { Bench, BenchContext } from "./bench.js";
import { Progress } from "./progress.js";
import { Views } from "./views.js";

export function JobPage({ id, view }: { id: string; view: string[] }): JSX.Element {
  const [job, instead] = useLoaded<Job>((signal, show) => followJob(id, signal, show), [id]);
  if (!job) {
    return (
      <>
        <Title>Job</Title>
        {instead}
      </>
    );
  }
  return (
    <>
      <Head job={job} />
      {isActive(job) && <Progress job={job} />}
      {isActive(job) && <Notices notices={job.notices} />}
      {!isActive(job) && (job.question ? <Question job={job} about={job.question} /> : <Ended job={job} view={view} />)}
    </>
  );
}

function Head({ job }: { job: Job }): JSX.Element {
  const erase = async (signal: AbortSignal): Promise<void> => {
    if (!confirm("Delete this job with its data and its result? This cannot be undone.")) return;
    await deleteJob(job.id, signal);
    goTo("jobs");
  };
  return (
    <div class="head">
      <div class="title">
        <Title>{nameOf(job)}</Title>
        <span role="status">
          <Badge job={job} />
        </span>
      </div>
      <div class="actions note">
        {sizeOf(job)} · Run on {timeOf(job.createdAt)}
        {job.expiresAt && ` · Erased, with all its data, on ${timeOf(job.expiresAt)}`}
        <Action class="link" work={erase}>
          Delete job
        </Action>
      </div>
    </div>
  );
}

function Ended({ job, view }: { job: Job; view: string[] }): JSX.Element | undefined {
  const [bench, instead] = useLoaded(async (signal) => new Bench(await loadAllocation(job, signal)), [job.id]);
  if (!bench) return instead;
  return (
    <BenchContext value={bench}>
      <Views view={view} />
    </BenchContext>
  );
}

/** A job that only answers a question about another. */
function Question({ job, about }: { job: Job; about: NonNullable<Job["question"]> }): JSX.Element {
  return (
    <Card title={`Why is ${about.person} not at ${about.place}?`}>
      <p>{job.summary?.whyNot?.message ?? job.error?.message ?? "The question was stopped before it had an answer."}</p>
      <a href={hrefOf("jobs", about.job)}>Open the job that it is about</a>
    </Card>
  );
}
