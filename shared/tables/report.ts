import { InputError, type Issue, issueAt } from "../errors.js";
import { LIMITS } from "../limits.js";
import { boundNotices, type Notice } from "../notices.js";

/** Collects what is wrong with the tables, and what is worth knowing about them, so that one run reports it all. */
export class Report {
  /** How the rules were understood, by example, for a preview to show. */
  readonly understood: string[] = [];
  private readonly issues: Issue[] = [];
  private readonly noticed: Notice[] = [];

  get notices(): Notice[] {
    return boundNotices(this.noticed);
  }

  fault(path: string, message: string, value?: unknown): void {
    if (this.issues.push({ ...issueAt([], message, value), path }) >= LIMITS.issues) this.throwIfFaulty();
  }

  notice(code: Notice["code"], path: string, message: string): void {
    this.add([{ code, message: `${path}: ${message}.` }]);
  }

  readBack(sentence: string): void {
    this.understood.push(`${sentence}.`);
  }

  add(notices: Notice[]): void {
    this.noticed.push(...notices);
  }

  throwIfFaulty(): void {
    if (this.issues.length > 0) throw this.error();
  }

  /** The faults so far, for when reading cannot go on. */
  error(): InputError {
    return new InputError("invalid_table", this.issues);
  }
}
