import type { Minimums } from "../measure/bounds.js";
import { createMeasure } from "../measure/measure.js";
import { gather } from "../problem/gather.js";
import { type PooledLimit, renumbered } from "../problem/limits.js";
import type { Merged } from "../problem/merge.js";
import type { Problem } from "../problem/problem.js";
import { sortPairs } from "../problem/sort-pairs.js";
import { cellOriginOf, type Draw } from "./draw.js";

/**
 * Renumbers everything in drawn order: rows by their first person. The outcome is that of merging an
 * instance which came in that order, but only the rows are moved, which are often far fewer than the people.
 */
export function inDrawnOrder(given: Merged, draw: Draw): Merged {
  const { personOrigin, placeOrigin, groupOrigin } = draw;
  const { problem, costs, rowPrevious } = given;
  const groupTotals = gather(given.groupTotals, groupOrigin);

  const personRow = new Int32Array(personOrigin.length);
  for (let person = 0; person < personRow.length; person++) personRow[person] = given.personRow[personOrigin[person]];
  const drawnRow = new Int32Array(problem.rowCount).fill(-1);
  for (let person = 0, next = 0; person < personRow.length; person++) {
    const row = personRow[person];
    if (row < 0) continue;
    if (drawnRow[row] < 0) drawnRow[row] = next++;
    personRow[person] = drawnRow[row];
  }

  // Nowhere takes no part in the draw, and stays last.
  const allOrigin = new Int32Array(problem.placeCount).map((_, place) => placeOrigin[place] ?? place);
  const drawnPlace = inverse(allOrigin);
  const cellOrigin = cellOriginOf({ ...draw, placeOrigin: allOrigin });
  const minimums = ({ minSize, cellMin }: Minimums): Minimums => ({
    minSize: gather(minSize, allOrigin),
    cellMin: gather(cellMin, cellOrigin),
  });
  const flags = (given: Uint8Array): Uint8Array => given.map((_, place) => given[placeOrigin[place]]);
  const { pairCost, ...rows } = moveRows(
    { ...problem, pairCost: costs?.pairCost },
    drawnRow,
    drawnPlace,
    inverse(groupOrigin),
  );
  return {
    ...given,
    problem: {
      ...problem,
      ...rows,
      measure: createMeasure(problem.measure.name, groupTotals),
      tolerance: gather(problem.tolerance, allOrigin),
      ...minimums(problem),
      capacity: gather(problem.capacity, allOrigin),
      cellMax: gather(problem.cellMax, cellOrigin),
      ifOpen: problem.ifOpen && minimums(problem.ifOpen),
      limits: inOrder(problem.limits.map((limit) => renumbered(limit, drawnPlace))),
    },
    personRow,
    costs: costs && pairCost && { ...costs, pairCost },
    rowPrevious: rowPrevious && inverse(drawnRow).map((row) => drawnPlace[rowPrevious[row]] ?? rowPrevious[row]),
    sharesTolerance: flags(given.sharesTolerance),
    optional: flags(given.optional),
    groupTotals,
  };
}

/** By their drawn places, and not as they were listed. */
function inOrder(limits: PooledLimit[]): PooledLimit[] {
  const keyed = limits.map((limit) => ({
    limit,
    key: `${limit.places.sort()} ${limit.min} ${limit.max} ${limit.orNone}`,
  }));
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ limit }) => limit);
}

function inverse(origin: Int32Array): Int32Array {
  const drawn = new Int32Array(origin.length);
  for (let number = 0; number < origin.length; number++) drawn[origin[number]] = number;
  return drawn;
}

/** Reads in order and writes all over, which memory forgives more readily than the reverse. */
function moveRows(
  given: Problem,
  drawnRow: Int32Array,
  drawnPlace: Int32Array,
  drawnGroup: Int32Array,
): Pick<Problem, "rowGroup" | "rowSize" | "rowStart" | "pairPlace" | "pairCost"> {
  const { rowCount, rowStart: givenStart, pairPlace: givenPlace, pairCost: givenCost } = given;
  const rowGroup = new Int32Array(rowCount);
  const rowSize = new Float64Array(rowCount);
  const rowStart = new Int32Array(rowCount + 1);
  for (let row = 0; row < rowCount; row++) {
    rowGroup[drawnRow[row]] = drawnGroup[given.rowGroup[row]];
    rowSize[drawnRow[row]] = given.rowSize[row];
    rowStart[drawnRow[row] + 1] = givenStart[row + 1] - givenStart[row];
  }
  for (let row = 0; row < rowCount; row++) rowStart[row + 1] += rowStart[row];

  const pairPlace = new Int32Array(givenPlace.length);
  const pairCost = givenCost && new Float64Array(givenPlace.length);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = givenStart[row], to = rowStart[drawnRow[row]]; pair < givenStart[row + 1]; pair++, to++) {
      pairPlace[to] = drawnPlace[givenPlace[pair]];
      if (pairCost && givenCost) pairCost[to] = givenCost[pair];
    }
  }
  for (let row = 0; row < rowCount; row++) sortPairs(pairPlace, pairCost, rowStart[row], rowStart[row + 1]);
  return { rowGroup, rowSize, rowStart, pairPlace, pairCost };
}
