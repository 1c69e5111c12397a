/** What a draft takes over from an earlier job, beside its files and options. */
import type { Job } from "../../../../shared/service/job.js";
import type { Changes } from "../../../../shared/service/rerun.js";
import type { Fields } from "../server/forms.js";

export interface Origin {
  job: Job;
  /** Those that were set or released by hand. */
  pins: { person: string; place: string | null }[];
  /** Those that no table option can state. */
  changes: Changes;
  /** The job's allocation, if it has one that can be kept. */
  result?: File;
}

export function originFields(origin: Origin | undefined): Fields {
  const { pins = [], changes = {} } = origin ?? {};
  return {
    pins: pins.length > 0 ? JSON.stringify(pins) : undefined,
    changes: Object.keys(changes).length > 0 ? JSON.stringify(changes) : undefined,
  };
}
