import type { Bounds } from "../measure/bounds.js";
import { FairCounts } from "../measure/fair-counts.js";
import type { Problem } from "../problem/problem.js";

/** A place with more boxes than this is large, and one person more or less means little to it. */
const MOST_BOXES = 16;
/** A limit of at most so many people is kept exactly, by trying every size of each of its places. */
const MOST_SHARED_SEATS = 32;

/** The fair counts of every open place, listed. */
export interface Boxes {
  /** Per box: each group's least count and its room above that; the least and the most to add in all; the least size. */
  entries: Float64Array;
  width: number;
  /** Place p's boxes are at `start[p]` to just before `start[p + 1]`. */
  start: Int32Array;
  mayClose: Uint8Array;
  /** Small limits that share no place. Each box of their places has one size. */
  exactLimits: number[];
}

/** Nothing unless every place is small, or has no rule of balance. `bounds` come from propagation. */
export function listBoxes(problem: Problem, bounds: Bounds): Boxes | undefined {
  const { placeCount, groupCount, limits } = problem;
  const isBySize = new Uint8Array(placeCount);
  const exactLimits = [...limits.keys()].filter((limit) => {
    const { places, max } = limits[limit];
    if (max > MOST_SHARED_SEATS || places.some((place) => isBySize[place])) return false;
    for (const place of places) isBySize[place] = max + 1;
    return true;
  });

  const fair = new FairCounts(problem, bounds);
  const entries: number[] = [];
  const start = new Int32Array(placeCount + 1);
  const mayClose = new Uint8Array(placeCount);
  for (let place = 0; place < placeCount; place++) {
    const add = (min: Float64Array, max: Float64Array, minSize: number, capacity: number): void => {
      const least = sum(min);
      const push = (fewest: number, most: number): void => {
        for (const [group, count] of min.entries()) entries.push(count, max[group] - count);
        entries.push(fewest - least, most - least, fewest);
      };
      const [fewest, most] = [Math.max(least, minSize), Math.min(sum(max), capacity)];
      if (!isBySize[place]) push(fewest, most);
      else for (let size = fewest; size <= most && size < isBySize[place]; size++) push(size, size);
    };
    fair.load(place);
    mayClose[place] = Number(fair.open());
    if (fair.findAnchors() && !forEachBox(fair, add)) return undefined;
    start[place + 1] = entries.length;
  }
  return { entries: Float64Array.from(entries), width: 2 * groupCount + 3, start, mayClose, exactLimits };
}

const sum = (counts: Float64Array): number => counts.reduce((total, count) => total + count, 0);

/** Returns false if they are too many. */
function forEachBox(
  fair: FairCounts,
  visit: (min: Float64Array, max: Float64Array, minSize: number, capacity: number) => void,
): boolean {
  const isAlwaysEven =
    fair.tolerance >= Math.min(fair.capacity, sum(fair.max)) || (fair.groupCount === 1 && !fair.measure.hasLeaders);
  if (isAlwaysEven) visit(fair.min, fair.max, fair.minSize, fair.capacity);
  else if (fair.last - fair.first >= MOST_BOXES * fair.step) return false;
  else {
    for (let anchor = fair.first; anchor <= fair.last; anchor += fair.step)
      if (fair.box(anchor)) visit(fair.boxMin, fair.boxMax, fair.boxMinSize, fair.boxCapacity);
  }
  return true;
}
