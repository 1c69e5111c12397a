import type { JSX } from "preact";
import type { Job } from "../../../shared/service/job.js";
import { nameIn } from "../../../shared/wording/job-name.js";
import { plural } from "../../../shared/wording/numbers.js";
import { verdictOf } from "../../../shared/wording/outcome.js";

export function isActive({ state }: Job): boolean {
  return state === "queued" || state === "running";
}

export function nameOf({ id, metadata }: Job): string {
  return nameIn(metadata) || id;
}

const BEFORE_THE_CHANGE = " · ";

/** The name without a file's ending. */
export function stemOf(job: Job): string {
  return nameOf(job).replace(/\.(csv|tsv|txt|xlsx|ods|json)$/i, "");
}

/** That of a rerun, which says its own change in place of the last one. */
export function nameAfter(job: Job, change: string): string {
  return stemOf(job).split(BEFORE_THE_CHANGE)[0] + BEFORE_THE_CHANGE + change;
}

export function Badge({ job: { state, summary, question } }: { job: Job }): JSX.Element {
  const ended = state === "completed" && !question ? summary : undefined;
  return <span class={`badge ${ended?.status ?? state}`}>{ended ? verdictOf(ended) : state}</span>;
}

export function sizeOf({ size }: Job): string {
  return `${plural(size.people, "row")}, ${plural(size.places, "place")}`;
}

export function timeOf(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
