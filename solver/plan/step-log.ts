import type { Step } from "../../shared/result.js";

interface Entry {
  reason: string;
  /** The size of the component that `reason` is about. */
  size: number;
  milliseconds: number;
  tries: number;
  successes: number;
}

/** What ran and why, summed over components and tolerances. */
export class StepLog {
  private readonly entries = new Map<Step["algorithm"], Entry>();
  private running: { entry: Entry; since: number } | undefined;

  /** The reason that is shown is the first given for the largest component. */
  begin(algorithm: Step["algorithm"], reason: string, size = 0): void {
    const entry = this.entries.get(algorithm) ?? { reason, size, milliseconds: 0, tries: 0, successes: 0 };
    if (size > entry.size) Object.assign(entry, { reason, size });
    this.entries.set(algorithm, entry);
    this.running = { entry, since: performance.now() };
  }

  /** `settled` is given for an algorithm's attempt at a component. */
  end(settled?: boolean): void {
    if (!this.running) return;
    const { entry, since } = this.running;
    entry.milliseconds += performance.now() - since;
    if (settled !== undefined) entry.tries++;
    if (settled) entry.successes++;
    this.running = undefined;
  }

  steps(): Step[] {
    return [...this.entries].map(([algorithm, entry]) => {
      const unfinished = this.running?.entry === entry ? performance.now() - this.running.since : 0;
      return {
        algorithm,
        reason: entry.reason + outcome(entry),
        milliseconds: Math.round(entry.milliseconds + unfinished),
      };
    });
  }
}

function outcome({ tries, successes }: Entry): string {
  if (tries > 1) return ` It settled ${successes} of the ${tries} parts that it was given.`;
  return tries > successes ? " It left the question open." : "";
}
