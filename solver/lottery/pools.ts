/**
 * A *pool* is people with the same *stakes*: the markets where ties could take them, and what they would gain or lose
 * there. What else they listed plays no part. However a pool's seats are dealt, the cost and each market's count stay.
 */
import { gather } from "../arrays.js";
import { RowTable } from "../problem/row-table.js";
import { elsewhere } from "./markets.js";
import { type Seats, Ties } from "./ties.js";

interface Stakes {
  /** Row r's are `stakeStart[r]` to `stakeStart[r + 1] - 1`, in the order of their markets: none, or two and more. */
  stakeStart: Int32Array;
  stakePair: Int32Array;
  /** How many of the row's people sit there now. */
  stakeSeats: Float64Array;
}

export interface Pools extends Stakes {
  poolCount: number;
  /** -1 for a row without stakes. */
  rowPool: Int32Array;
  /** Per row, the first pair that it uses. */
  seat: Int32Array;
}

export function poolsOf(seats: Seats, pairMarket: Int32Array): Pools {
  const { rowCount, rowSize, pairCost } = seats.problem;
  const ties = new Ties(seats, pairMarket);
  const stakes = stakesOf(seats, pairMarket, ties);
  // Rows merge into pools just as people merge into rows.
  const table = new RowTable({
    personCount: rowCount,
    groupCount: 1,
    placeCount: elsewhere(seats.problem) + 1,
    group: new Int32Array(rowCount),
    count: rowSize,
    start: stakes.stakeStart,
    anywhere: new Uint8Array(rowCount),
    pairPlace: stakes.stakePair.map((pair) => pairMarket[pair]),
    pairCost: pairCost && gather(pairCost, stakes.stakePair),
  });
  const rowPool = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) rowPool[row] = table.add(row);
  return { ...stakes, poolCount: table.count, rowPool, seat: ties.seat };
}

function stakesOf(seats: Seats, pairMarket: Int32Array, ties: Ties): Stakes {
  const { problem, matching } = seats;
  const { rowCount, rowStart, pairCost } = problem;
  const lastMarket = elsewhere(problem);
  const stakeStart = new Int32Array(rowCount + 1);
  const stakePair = new Int32Array(matching.length);
  const stakeSeats = new Float64Array(matching.length);
  const costOf = (pair: number): number => (pairCost ? pairCost[pair] : 0);
  let end = 0;
  const consider = (row: number, pair: number, people: number): void => {
    if (people === 0 && !ties.areTied(ties.seat[row], pair)) return;
    stakePair[end] = pair;
    stakeSeats[end++] = people;
  };

  for (let row = 0; row < rowCount; row++) {
    // One pair stands for all that a row has elsewhere: one that it uses, or else the cheapest.
    let fallback = -1;
    let seatedElsewhere = 0;
    let isUneven = false;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      if (pairMarket[pair] !== lastMarket) consider(row, pair, matching[pair]);
      else if (seatedElsewhere > 0) isUneven ||= matching[pair] > 0 && costOf(pair) !== costOf(fallback);
      else if (fallback < 0 || matching[pair] > 0 || costOf(pair) < costOf(fallback)) fallback = pair;
      if (pairMarket[pair] === lastMarket) seatedElsewhere += matching[pair];
    }
    if (fallback >= 0) consider(row, fallback, seatedElsewhere);
    if (isUneven || end === stakeStart[row] + 1) end = stakeStart[row];
    stakeStart[row + 1] = end;
  }
  return { stakeStart, stakePair: stakePair.subarray(0, end), stakeSeats: stakeSeats.subarray(0, end) };
}
