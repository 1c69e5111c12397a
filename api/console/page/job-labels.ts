import type { Job } from "../../../shared/service/job.js";
import { plural } from "../../../shared/wording/numbers.js";
import { h } from "./dom.js";

export function isActive({ state }: Job): boolean {
  return state === "queued" || state === "running";
}

/** The console keeps a job's name in its metadata. */
export function nameOf({ id, metadata }: Job): string {
  const name = (metadata as { name?: unknown } | null)?.name;
  return typeof name === "string" && name !== "" ? name : id;
}

export function badge({ state, summary }: Job): HTMLElement {
  const text = state === "completed" && summary ? summary.status : state;
  return h("span", { className: `badge ${text}` }, text);
}

export function sizeOf({ size }: Job): string {
  const groups = size.groups > 0 ? [plural(size.groups, "group")] : [];
  return [plural(size.people, "row"), ...groups, plural(size.places, "place")].join(", ");
}

export function timeOf({ createdAt }: Job): string {
  return new Date(createdAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
