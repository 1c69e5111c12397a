import { ExactSum } from "../../shared/exact-sum.js";

/** Another tool may print fewer digits. */
const PRINTED_PRECISION = 1e-9;
const FINEST_DECIMAL = 1e12;
/** Up to here, the doubles' sum is nearer to the decimals' than to any other of as many digits. */
const MOST_STEPS = 2 ** 50;

/** Whether `given` is `found`, but for the last digits of a number of that `size`. */
export const isPrinted = (given: number, found: number, size = found): boolean =>
  Math.abs(given - found) <= PRINTED_PRECISION * Math.abs(size);

/** The sum of an allocation's costs, the same in any order. Short decimals add up as written: 0.1 + 0.2 is 0.3. */
export class Total {
  private readonly sum = new ExactSum();
  private terms = 0;
  private size = 0;
  /** The power of ten that makes all costs so far whole, unless it is beyond the finest. */
  private steps = 1;

  add(cost: number, count: number): void {
    this.sum.add(cost, count);
    this.terms++;
    this.size += Math.abs(cost) * count;
    while (this.steps <= FINEST_DECIMAL && Math.round(cost * this.steps) / this.steps !== cost) this.steps *= 10;
  }

  get value(): number {
    const {
      sum: { value },
      steps,
      size,
    } = this;
    return steps <= FINEST_DECIMAL && size * steps <= MOST_STEPS ? Math.round(value * steps) / steps || 0 : value;
  }

  /** What another tool may lose by printing, and by rounding after each addition. */
  get slack(): number {
    return PRINTED_PRECISION * Math.abs(this.value) + Number.EPSILON * this.terms * this.size;
  }
}
