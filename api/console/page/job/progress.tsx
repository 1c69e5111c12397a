import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Job } from "../../../../shared/service/job.js";
import { describeProgress } from "../../../../shared/wording/progress.js";
import { cancelJob } from "../server/jobs.js";
import { Action } from "../ui/action.js";
import { Card, capitalised, Note } from "../ui/layout.js";

const TICK_MILLISECONDS = 250;

export function Progress({ job }: { job: Job }): JSX.Element {
  const { id, progress, state, cancelRequested, options } = job;
  const reportedAt = useMemo(() => performance.now(), [progress?.elapsedSeconds]);
  const [now, setNow] = useState(reportedAt);
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), TICK_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);
  const running = progress ? describeProgress(progress) : "starting";
  const seconds = progress && state === "running" ? progress.elapsedSeconds + Math.max(0, now - reportedAt) / 1000 : 0;
  return (
    <Card title="Progress">
      <p class="lead">
        {capitalised(cancelRequested ? "stopping" : state === "queued" ? "waiting for its turn" : running)}
      </p>
      <progress max={options.timeLimitSeconds} value={seconds} aria-label="Time used" />
      <Note>
        {Math.floor(seconds)} s of at most {options.timeLimitSeconds} s. You may close this page: the job goes on.
      </Note>
      <div class="actions">
        <Action work={(signal) => cancelJob(id, signal)}>Stop</Action>
        <Note>Stopping keeps the best allocation found so far.</Note>
      </div>
    </Card>
  );
}
