/** What all views of a job share: its allocation, the changes that wait for another run, and who is being looked at. */
import { signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Instance } from "../../../../shared/instance/schema.js";
import type { Options } from "../../../../shared/options.js";
import type { Changes, RerunRequest } from "../../../../shared/service/rerun.js";
import { plural } from "../../../../shared/wording/numbers.js";
import { hrefOf } from "../address.js";
import { nameAfter } from "../job-labels.js";
import { rerunJob } from "../server/jobs.js";
import { checkFields } from "../ui/fields.js";
import type { Allocation } from "./allocation.js";

/** Someone is waiting, and the fewest moves are mostly found long before they are proven. */
export const STALL_SECONDS = 10;

export class Bench {
  readonly allocation: Allocation;
  readonly person = signal<string | undefined>(undefined);
  /** By person. `null` releases a pin. */
  readonly pins = signal(new Map<string, string | null>());
  readonly changes = signal<Changes>({});
  readonly options = signal<Options>({});
  readonly keep = signal(true);

  constructor(allocation: Allocation) {
    this.allocation = allocation;
    this.discard();
  }

  /** The instance with the changes that wait. */
  get changed(): Instance {
    const fields = Object.entries(this.changes.value).map(([name, value]) => [name, value ?? undefined]);
    return { ...this.allocation.instance, ...Object.fromEntries(fields) };
  }

  /** Such as "2 pins and changed rules". Empty where nothing waits. */
  get waiting(): string {
    const places = [...this.pins.value.values()];
    const released = places.filter((place) => place === null).length;
    const { seed = 0 } = this.options.value;
    const parts = [
      places.length > released && plural(places.length - released, "pin"),
      released > 0 && plural(released, "released pin"),
      Object.keys(this.changes.value).length > 0 && "changed rules",
      seed !== this.allocation.job.options.seed && `lottery number ${seed}`,
    ];
    return parts.filter(Boolean).join(" and ");
  }

  /** Where the user sets none. Only with attributes or ties does the proof of the fewest moves take long. */
  get usualStall(): number | undefined {
    const { result, canBeKept } = this.allocation;
    const isSlow = result?.steps.some(({ algorithm }) => algorithm === "tallies");
    return isSlow && canBeKept && this.keep.value ? STALL_SECONDS : undefined;
  }

  href(...parts: string[]): string {
    return hrefOf("jobs", this.allocation.job.id, ...parts);
  }

  look(person: string | undefined): void {
    this.person.value = person;
  }

  /** `undefined` takes back what waits for this person. */
  pin(person: string, place: string | null | undefined): void {
    const pins = new Map(this.pins.value);
    if (place === undefined) pins.delete(person);
    else pins.set(person, place);
    this.pins.value = pins;
  }

  /** A field that is put back as it was is no change. */
  change<Name extends keyof Changes>(name: Name, value: Instance[Name]): void {
    const { [name]: _, ...others } = this.changes.value;
    const { instance } = this.allocation;
    const unstated = { measure: "max-min", tolerance: "min", allowUnplaced: false, evenSizes: !!instance.teams };
    const own = instance[name] ?? (unstated as Changes)[name];
    this.changes.value = JSON.stringify(value) === JSON.stringify(own) ? others : { ...others, [name]: value ?? null };
  }

  discard(): void {
    this.pins.value = new Map();
    this.changes.value = {};
    this.options.value = { ...this.allocation.job.options, tradeoff: false, algorithm: "auto" };
  }

  /** With all that waits. */
  async runAgain(signal: AbortSignal): Promise<void> {
    checkFields();
    const { job, canBeKept } = this.allocation;
    const { seed = 0, timeLimitSeconds = job.options.timeLimitSeconds, stallSeconds } = this.options.value;
    const request = {
      pins: [...this.pins.value].map(([person, place]) => ({ person, place })),
      changes: this.changes.value,
      keep: this.keep.value && canBeKept,
      afresh: !this.keep.value,
      // The options are laid over the job's own, so a field that was cleared needs a value that does nothing.
      options: {
        ...this.options.value,
        seed,
        stallSeconds: stallSeconds ?? this.usualStall ?? (job.options.stallSeconds && timeLimitSeconds),
      },
    };
    await this.run(this.waiting || "run again", request, signal);
  }

  /** An algorithm that the job names may not take a pin or a new rule. */
  run(change: string, request: RerunRequest, signal: AbortSignal): Promise<void> {
    const { job } = this.allocation;
    const options = { ...request.options, algorithm: "auto" as const };
    return rerunJob(job.id, nameAfter(job, change), { ...request, options }, signal);
  }
}

export const BenchContext = createContext(undefined as unknown as Bench);

export function useBench(): Bench {
  return useContext(BenchContext);
}
