/** Matchings, from one of an instance's two merges to the other. A priced row lists the same places as its plain one. */
import type { Merged } from "./merge.js";
import type { Matching } from "./problem.js";

/** Shares the seats of each row of `plain` among the rows into which `priced` parts it. */
export function splitRows(plain: Merged, priced: Merged, matching: Matching): Matching {
  const { rowStart, rowSize, pairPlace } = priced.problem;
  const seats = matching.slice();
  const split = new Float64Array(pairPlace.length);
  const nextPair = plain.problem.rowStart.slice();
  forEachRow(plain, priced, (plainRow, row) => {
    for (let left = rowSize[row]; left > 0; ) {
      while (seats[nextPair[plainRow]] === 0) nextPair[plainRow]++;
      const taken = Math.min(left, seats[nextPair[plainRow]]);
      seats[nextPair[plainRow]] -= taken;
      split[rowStart[row] + nextPair[plainRow] - plain.problem.rowStart[plainRow]] = taken;
      left -= taken;
    }
  });
  return split;
}

export function joinRows(plain: Merged, priced: Merged, matching: Matching): Matching {
  const { rowStart } = priced.problem;
  const joined = new Float64Array(plain.problem.pairPlace.length);
  forEachRow(plain, priced, (plainRow, row) => {
    for (let pair = rowStart[row], to = plain.problem.rowStart[plainRow]; pair < rowStart[row + 1]; pair++)
      joined[to++] += matching[pair];
  });
  return joined;
}

/** Rows are numbered in the order of their first person. */
function forEachRow(plain: Merged, priced: Merged, visit: (plainRow: number, pricedRow: number) => void): void {
  for (let person = 0, row = 0; person < priced.personRow.length; person++)
    if (priced.personRow[person] === row) visit(plain.personRow[person], row++);
}
