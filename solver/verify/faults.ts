import { LIMITS } from "../../shared/limits.js";

/** Keeps the first faults and counts the rest. */
export class Faults {
  private readonly kept: string[] = [];
  private dropped = 0;

  add(fault: string): void {
    if (this.kept.length < LIMITS.issues) this.kept.push(fault);
    else this.dropped++;
  }

  list(): string[] {
    return this.dropped > 0 ? [...this.kept, `and ${this.dropped} more`] : this.kept;
  }
}
