import { gather } from "./gather.js";
import { renumbered } from "./limits.js";
import { rulesOf } from "./place-rules.js";
import type { Problem } from "./problem.js";

/** A problem cut from another. Each array gives, for a pair or place of the part, its number in the whole. */
export interface Part {
  problem: Problem;
  pairOrigin: Int32Array;
  placeOrigin: Int32Array;
  /** For a component, which has its limits whole. */
  limitOrigin?: Int32Array;
}

/** Numbers the connected components in order of their first place. A place that no row or limit joins to another is one. */
export function labelComponents(
  problem: Pick<Problem, "placeCount" | "rowCount" | "rowStart" | "pairPlace"> & { limits?: { places: Int32Array }[] },
): {
  placeComponent: Int32Array;
  componentCount: number;
} {
  const { placeCount, rowCount, rowStart, pairPlace, limits = [] } = problem;
  const parent = new Int32Array(placeCount).map((_, place) => place);
  const rootOf = (start: number): number => {
    let place = start;
    while (parent[place] !== place) {
      parent[place] = parent[parent[place]];
      place = parent[place];
    }
    return place;
  };
  let componentCount = placeCount;
  const join = (places: Int32Array, from: number, to: number): void => {
    for (let index = from + 1; index < to; index++) {
      const a = rootOf(places[index - 1]);
      const b = rootOf(places[index]);
      if (a === b) continue;
      parent[Math.max(a, b)] = Math.min(a, b);
      componentCount--;
    }
  };
  for (let row = 0; row < rowCount && componentCount > 1; row++) join(pairPlace, rowStart[row], rowStart[row + 1]);
  for (const { places } of limits) join(places, 0, places.length);
  const placeComponent = new Int32Array(placeCount);
  for (let place = 0, next = 0; place < placeCount; place++) {
    const root = rootOf(place);
    placeComponent[place] = root === place ? next++ : placeComponent[root];
  }
  return { placeComponent, componentCount };
}

/** The components that leave a choice, fewest pairs first. Lone places are left out: all their people are pinned. */
export function splitComponents(problem: Problem): Part[] {
  const { placeCount, rowCount, rowStart, pairPlace } = problem;
  const { placeComponent, componentCount } = labelComponents(problem);
  const places = bucket(placeCount, componentCount, (place) => placeComponent[place]);
  const rows = bucket(rowCount, componentCount, (row) => placeComponent[pairPlace[rowStart[row]]]);
  const limits = bucket(
    problem.limits.length,
    componentCount,
    (limit) => placeComponent[problem.limits[limit].places[0]],
  );
  const localPlace = new Int32Array(placeCount);
  const parts: Part[] = [];
  for (let component = 0; component < componentCount; component++) {
    if (places.start[component + 1] - places.start[component] === 1) continue;
    const placeOrigin = places.items.subarray(places.start[component], places.start[component + 1]);
    for (let place = 0; place < placeOrigin.length; place++) localPlace[placeOrigin[place]] = place;
    const ownRows = rows.items.subarray(rows.start[component], rows.start[component + 1]);
    const ownLimits = limits.items.subarray(limits.start[component], limits.start[component + 1]);
    const part =
      componentCount === 1 ? whole(problem, placeOrigin) : cut(problem, ownRows, ownLimits, placeOrigin, localPlace);
    parts.push({ ...part, limitOrigin: ownLimits });
  }
  return parts.sort((a, b) => a.pairOrigin.length - b.pairOrigin.length);
}

function bucket(
  count: number,
  bucketCount: number,
  bucketOf: (item: number) => number,
): { start: Int32Array; items: Int32Array } {
  const start = new Int32Array(bucketCount + 1);
  for (let item = 0; item < count; item++) start[bucketOf(item)]++;
  for (let index = 1; index <= bucketCount; index++) start[index] += start[index - 1];
  const items = new Int32Array(count);
  for (let item = count - 1; item >= 0; item--) items[--start[bucketOf(item)]] = item;
  return { start, items };
}

function whole(problem: Problem, placeOrigin: Int32Array): Part {
  const pairOrigin = new Int32Array(problem.pairPlace.length);
  for (let pair = 0; pair < pairOrigin.length; pair++) pairOrigin[pair] = pair;
  return { problem, pairOrigin, placeOrigin };
}

function cut(
  problem: Problem,
  rows: Int32Array,
  limits: Int32Array,
  placeOrigin: Int32Array,
  localPlace: Int32Array,
): Part {
  const rowStart = new Int32Array(rows.length + 1);
  for (let row = 0; row < rows.length; row++) {
    rowStart[row + 1] = rowStart[row] + problem.rowStart[rows[row] + 1] - problem.rowStart[rows[row]];
  }
  const pairOrigin = new Int32Array(rowStart[rows.length]);
  const pairPlace = new Int32Array(pairOrigin.length);
  const rowGroup = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    rowGroup[row] = problem.rowGroup[rows[row]];
    for (let pair = rowStart[row], origin = problem.rowStart[rows[row]]; pair < rowStart[row + 1]; pair++, origin++) {
      pairOrigin[pair] = origin;
      pairPlace[pair] = localPlace[problem.pairPlace[origin]];
    }
  }
  const part: Problem = {
    ...problem,
    ...rulesOf(problem, placeOrigin),
    limits: Array.from(limits, (limit) => renumbered(problem.limits[limit], localPlace)),
    rowCount: rows.length,
    rowGroup,
    rowSize: gather(problem.rowSize, rows),
    rowStart,
    pairPlace,
    pairCost: problem.pairCost && gather(problem.pairCost, pairOrigin),
  };
  return { problem: part, pairOrigin, placeOrigin };
}
