/** Whole numbers lose a little at every size. The hull of what each size allows keeps that loss in a linear bound. */

/** A line through two of the points: `rise × x + intercept`, over `run`. */
export interface Edge {
  rise: number;
  run: number;
  intercept: number;
}

/** Beyond so many sizes the loss is small beside the counts, and finding it takes long. */
export const MOST_SIZES = 1024;

/** The lines that bound the points (x, `heightAt(x)`) from above most tightly. A height of NaN is no point. */
export function upperHull(first: number, last: number, heightAt: (x: number) => number): Edge[] {
  const xs: number[] = [];
  const ys: number[] = [];
  for (let x = first; x <= last; x++) {
    const y = heightAt(x);
    if (Number.isNaN(y)) continue;
    for (let n = xs.length; n > 1; n--) {
      if ((ys[n - 1] - ys[n - 2]) * (x - xs[n - 2]) > (y - ys[n - 2]) * (xs[n - 1] - xs[n - 2])) break;
      xs.pop();
      ys.pop();
    }
    xs.push(x);
    ys.push(y);
  }
  if (xs.length === 1) return [{ rise: 0, run: 1, intercept: ys[0] }];
  return xs.slice(1).map((x, edge) => {
    const [rise, run] = [ys[edge + 1] - ys[edge], x - xs[edge]];
    return { rise, run, intercept: ys[edge] * run - rise * xs[edge] };
  });
}
