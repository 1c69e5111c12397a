/** What rounding takes from `a + b`: the true sum is the computed one plus this, exactly (Knuth's TwoSum). */
export function lostInSum(a: number, b: number): number {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/**
 * A sum that loses no digit, whatever the sizes and the order of its terms. It is held as a few doubles that do not
 * overlap, smallest first (Shewchuk's expansions).
 */
export class ExactSum {
  private readonly parts: number[];
  private length: number;

  constructor(start?: ExactSum) {
    this.parts = start ? [...start.parts] : [];
    this.length = start?.length ?? 0;
  }

  /** Adds `term` so many `times`, a whole number. A product that may be rounded is added in powers of two. */
  add(term: number, times = 1): this {
    const product = term * times;
    if (product === 0) return this;
    if (times === 1 || (Number.isInteger(term) && Number.isSafeInteger(product))) this.grow(product);
    else {
      for (let left = times, share = term; left > 0; left = Math.floor(left / 2), share *= 2)
        if (left % 2 === 1) this.grow(share);
    }
    return this;
  }

  /** The nearest double. */
  get value(): number {
    const { parts } = this;
    let sum = 0;
    for (let index = this.length - 1; index >= 0; index--) {
      const lost = lostInSum(sum, parts[index]);
      sum += parts[index];
      if (lost === 0) continue;
      // Exactly halfway between two doubles, the smaller parts decide.
      const isHalfway = sum + 2 * lost - sum === 2 * lost;
      return isHalfway && index > 0 && Math.sign(parts[index - 1]) === Math.sign(lost) ? sum + 2 * lost : sum;
    }
    return sum;
  }

  private grow(term: number): void {
    const { parts } = this;
    let carry = term;
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      const lost = lostInSum(carry, parts[index]);
      carry += parts[index];
      if (lost !== 0) parts[kept++] = lost;
    }
    parts[kept] = carry;
    this.length = kept + 1;
  }
}
