/** A rule's violation and weight at each of its sites, and the list of those that are broken. */
export class Sites {
  readonly violation: Float64Array;
  readonly weight: Float64Array;
  /** The first `brokenCount` entries, in no order. */
  readonly broken: Int32Array;
  brokenCount = 0;
  private readonly position: Int32Array;

  constructor(count: number) {
    this.violation = new Float64Array(count);
    this.weight = new Float64Array(count).fill(1);
    this.broken = new Int32Array(count);
    this.position = new Int32Array(count);
  }

  set(site: number, violation: number): void {
    const { broken, position } = this;
    const wasBroken = this.violation[site] > 0;
    this.violation[site] = violation;
    if (violation > 0 === wasBroken) return;
    if (wasBroken) {
      const last = broken[--this.brokenCount];
      broken[position[site]] = last;
      position[last] = position[site];
    } else {
      position[site] = this.brokenCount;
      broken[this.brokenCount++] = site;
    }
  }

  /** What it would add to the weighted violations if a site had another. */
  changeTo(site: number, violation: number): number {
    return this.weight[site] * (violation - this.violation[site]);
  }
}
