/** So that a side which has gained nothing does not hide what the other gains. In units of cost. */
const LEAST_GAIN = 1e-3;

/** Pseudocosts: by how much closing or opening each place has raised the bound, for each unit of openness. */
export class Gains {
  /** Per place, for closing and then for opening. A last pair is of all places. */
  private readonly total: Float64Array;
  private readonly trials: Float64Array;

  constructor(placeCount: number) {
    this.total = new Float64Array(2 * placeCount + 2);
    this.trials = new Float64Array(2 * placeCount + 2);
  }

  note(place: number, opened: boolean, openness: number, gain: number): void {
    for (const at of [2 * place + Number(opened), this.total.length - 2 + Number(opened)]) {
      this.total[at] += Math.max(0, gain) / (opened ? 1 - openness : openness);
      this.trials[at]++;
    }
  }

  /**
   * The place whose two branches are expected to gain most, multiplied. One that was never tried is taken to be
   * average.
   */
  mostPromising(places: number[], openness: Float64Array): number | undefined {
    const { total, trials } = this;
    const rate = (place: number, side: number): number => {
      const at = trials[2 * place + side] > 0 ? 2 * place + side : total.length - 2 + side;
      return trials[at] > 0 ? total[at] / trials[at] : 1;
    };
    const promise = (place: number): number =>
      (LEAST_GAIN + rate(place, 0) * openness[place]) * (LEAST_GAIN + rate(place, 1) * (1 - openness[place]));
    return places.length > 0
      ? places.reduce((best, place) => (promise(place) > promise(best) ? place : best))
      : undefined;
  }
}
