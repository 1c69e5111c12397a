import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Job } from "../../../shared/service/job.js";
import { count } from "../../../shared/wording/numbers.js";
import { standingsOf } from "../../../shared/wording/objectives.js";
import { hrefOf } from "./address.js";
import { Badge, nameOf, sizeOf, timeOf } from "./job-labels.js";
import { startAfresh } from "./new/draft.js";
import { listJobs } from "./server/jobs.js";
import { pause } from "./server/outage.js";
import { Button } from "./ui/action.js";
import { Note, Table, Title } from "./ui/layout.js";
import { useLoaded } from "./ui/loaded.js";

const PAGE_SIZE = 25;
const REFRESH_MILLISECONDS = 3000;

export function JobList(): JSX.Element {
  /** The cursors of the pages after the first, up to the one shown. */
  const [trail, setTrail] = useState<string[]>([]);
  const [page, instead] = useLoaded<Awaited<ReturnType<typeof listJobs>>>(
    async (signal, show) => {
      for (;;) {
        show(await listJobs(PAGE_SIZE, trail.at(-1), signal));
        do await pause(REFRESH_MILLISECONDS, signal);
        while (document.hidden);
      }
    },
    [trail],
  );
  const next = page?.nextCursor;
  return (
    <>
      <Title>Jobs</Title>
      <div class="card">
        {instead}
        {page?.jobs.length === 0 && (
          <Note>
            There are no jobs here.{" "}
            <a href={hrefOf()} onClick={startAfresh}>
              Start an allocation.
            </a>
          </Note>
        )}
        {!!page?.jobs.length && (
          <Table
            class="jobs"
            headers={["Name", "Outcome", "Size", "Submitted"]}
            rows={page.jobs.map(cellsOf)}
            keys={page.jobs.map(({ id }) => id)}
          />
        )}
        {(trail.length > 0 || next) && (
          <div class="actions">
            <Button isOff={trail.length === 0} onClick={() => setTrail(trail.slice(0, -1))}>
              Newer
            </Button>
            <Button isOff={!next} onClick={() => next && setTrail([...trail, next])}>
              Older
            </Button>
          </div>
        )}
      </div>
    </>
  );
}

function cellsOf(job: Job): (JSX.Element | string)[] {
  const worthTelling = standingsOf(job.summary ?? {})
    .filter(({ name, value }) => value && ["unplaced", "friendless", "moves"].includes(name))
    .map(({ label, value = 0 }) => `${count(value)} ${label}`);
  return [
    <a key="name" href={hrefOf("jobs", job.id)}>
      {nameOf(job)}
    </a>,
    <>
      <Badge job={job} /> <small>{worthTelling.join(", ")}</small>
    </>,
    sizeOf(job),
    timeOf(job.createdAt),
  ];
}
