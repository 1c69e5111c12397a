/** When the best result so far may next be built and handed over. All times are in milliseconds since the solve began. */
import type { CompactInstance } from "../../shared/instance/compact.js";

/** A solve that is over by then pays nothing. It is also the least rest between two calls. */
const LEAST_WAIT = 1000;
/** Up to this size a call never waits longer for its share, so that it follows an improvement within 3 s. */
const ORDINARY = { size: 100_000, mostWait: 2000 };
/** Of the solve's time. The promise is 5 %, and a call may take longer than was expected. */
const SHARE = 0.04;
/**
 * The first call is expected to take the longer of two times: so much for each row, and so many times what reading the
 * instance took. The latter shows the machine's speed and load, and the work that attributes and long names make.
 */
const EXPECTED = { perRow: 0.0014, perReading: 1.6 };
/** A pair is only looked at, and a count is a few characters of a place's row. */
const PER_ROW = { pairs: 32, counts: 4 };

/** The work of a result, in rows of `assignments`. */
export function sizeOfResult(compact: CompactInstance): number {
  const { personCount, placeCount, groupCount, count, start, anywhere, balance, pairPlace } = compact;
  let rows = 0;
  for (let person = 0; person < personCount; person++)
    rows += Math.min(count[person], anywhere[person] ? placeCount : start[person + 1] - start[person]) || 1;
  const counts = balance.reduce((sum, { valueCount }) => sum + valueCount + PER_ROW.counts, groupCount);
  return rows + pairPlace.length / PER_ROW.pairs + placeCount * (1 + counts / PER_ROW.counts);
}

export class Pace {
  private readonly isOrdinary: boolean;
  /** What the next call will take. */
  private expected: number;
  private spent = 0;
  private lastEnd = 0;

  constructor(size: number, reading: number) {
    this.isOrdinary = size <= ORDINARY.size;
    this.expected = Math.max(EXPECTED.perRow * size, EXPECTED.perReading * reading);
  }

  /** By the end of a call that begins then, all calls together have had no more than their share. */
  get nextAt(): number {
    const { expected, spent, lastEnd } = this;
    const affordable = (spent + expected) / SHARE - expected;
    return Math.max(
      lastEnd + LEAST_WAIT,
      Math.min(affordable, this.isOrdinary ? lastEnd + ORDINARY.mostWait : Infinity),
    );
  }

  noteCall(began: number, ended: number): void {
    this.expected = ended - began;
    this.spent += ended - began;
    this.lastEnd = ended;
  }
}
