import { InputError, type Issue, issueAt } from "../errors.js";
import { LIMITS } from "../limits.js";

/** Collects what is wrong with the tables, so that one run reports it all. */
export class Faults {
  private readonly issues: Issue[] = [];

  add(path: string, message: string, value?: unknown): void {
    if (this.issues.push({ ...issueAt([], message, value), path }) >= LIMITS.issues) this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.issues.length > 0) throw new InputError("invalid_table", this.issues);
  }
}

const NAMES_LISTED = 12;

export function quote(name: string): string {
  return JSON.stringify(name.length > 60 ? `${name.slice(0, 60)}…` : name);
}

export function listOf(names: string[]): string {
  const more = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : "";
  return names.slice(0, NAMES_LISTED).map(quote).join(", ") + more;
}
