import { enlarged } from "./table.js";

const JOIN = -1;

/** How states were reached. An entry is an earlier entry, and either a pair with its amount or a second entry. */
export class Trace {
  private entries: Float64Array = new Float64Array(0);
  /** Entry 0 stands for no choice yet. */
  private end = 3;

  get room(): number {
    return this.entries.length;
  }

  clear(): void {
    this.end = 3;
  }

  seat(earlier: number, pair: number, amount: number): number {
    return amount === 0 ? earlier : this.add(earlier, pair, amount);
  }

  join(first: number, second: number): number {
    return first === 0 || second === 0 ? first + second : this.add(first, JOIN, second);
  }

  /** Writes the amounts that led to `last` into `matching`. */
  replay(last: number, matching: Float64Array): void {
    const { entries } = this;
    const stack = [last];
    for (const start of stack) {
      for (let entry = start; entry !== 0; entry = entries[entry]) {
        if (entries[entry + 1] === JOIN) stack.push(entries[entry + 2]);
        else matching[entries[entry + 1]] = entries[entry + 2];
      }
    }
  }

  private add(earlier: number, pair: number, value: number): number {
    const entry = this.end;
    this.end += 3;
    if (this.end > this.entries.length) this.entries = enlarged(this.entries, this.end + 64);
    this.entries[entry] = earlier;
    this.entries[entry + 1] = pair;
    this.entries[entry + 2] = value;
    return entry;
  }
}
