/**
 * A *pool* is people with the same *stakes*: the markets where ties could take them, and what they would gain or lose
 * there. What else they listed plays no part. However a pool's seats are dealt, the cost, the moves and each market's
 * count stay.
 */
import { gather } from "../problem/gather.js";
import { RowTable } from "../problem/row-table.js";
import { elsewhere } from "./markets.js";
import type { Seats } from "./seats.js";
import type { Ties } from "./ties.js";

interface Stakes {
  /** Row r's are `stakeStart[r]` to `stakeStart[r + 1] - 1`, in the order of their markets: none, or two and more. */
  stakeStart: Int32Array;
  stakePair: Int32Array;
  stakeMarket: Int32Array;
  /** How many of the row's people sit there now. */
  stakeSeats: Float64Array;
}

export interface Pools extends Stakes {
  poolCount: number;
  /** -1 for a row without stakes. */
  rowPool: Int32Array;
}

export function poolsOf(seats: Seats, ties: Ties): Pools {
  const { exactCost } = seats;
  const { rowCount, rowSize } = seats.problem;
  const stakes = stakesOf(seats, ties);
  const { stakeStart } = stakes;
  // Rows merge into pools just as people merge into rows.
  const table = new RowTable({
    personCount: rowCount,
    groupCount: 1,
    placeCount: elsewhere(seats.problem) + 1,
    group: new Int32Array(rowCount),
    count: rowSize,
    start: stakeStart,
    anywhere: new Uint8Array(rowCount),
    pairPlace: stakes.stakeMarket.subarray(0, stakeStart[rowCount]),
    pairCost: exactCost && gather(exactCost, stakes.stakePair),
    label: seats.rowPrevious?.map((previous, row) => marketOf(previous, row, seats, stakes)),
  });
  const rowPool = table.addAll();
  return { ...stakes, poolCount: table.count, rowPool };
}

/** The market of the row's stake at a place, or -1. */
function marketOf(
  place: number,
  row: number,
  { problem }: Seats,
  { stakeStart, stakePair, stakeMarket }: Stakes,
): number {
  for (let stake = stakeStart[row]; stake < stakeStart[row + 1]; stake++)
    if (problem.pairPlace[stakePair[stake]] === place) return stakeMarket[stake];
  return -1;
}

function stakesOf(seats: Seats, ties: Ties): Stakes {
  const { problem, matching, exactCost } = seats;
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace, pairCost } = problem;
  const { seat, cellMarket, takesPart } = ties;
  const lastMarket = elsewhere(problem);
  const stakeStart = new Int32Array(rowCount + 1);
  const stakePair = new Int32Array(matching.length);
  const stakeMarket = new Int32Array(matching.length);
  const stakeSeats = new Float64Array(matching.length);
  let end = 0;
  for (let row = 0; row < rowCount; row++) {
    stakeStart[row + 1] = end;
    if (!takesPart[row]) continue;
    const here = cellMarket[pairPlace[seat[row]] * groupCount + rowGroup[row]];
    // One pair stands for all that a row has elsewhere, and comes last: the first that it uses, or else any that is tied.
    let fallback = -1;
    let seatedElsewhere = 0;
    let isUneven = false;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      const there = cellMarket[pairPlace[pair] * groupCount + rowGroup[row]];
      const people = matching[pair];
      if (people === 0 && !ties.areTied(here, there, pairCost ? pairCost[pair] - pairCost[seat[row]] : 0)) continue;
      if (there !== lastMarket) {
        stakePair[end] = pair;
        stakeMarket[end] = there;
        stakeSeats[end++] = people;
        continue;
      }
      if (fallback < 0 || (seatedElsewhere === 0 && people > 0)) fallback = pair;
      isUneven ||=
        people > 0 && (pairCost?.[pair] !== pairCost?.[fallback] || exactCost?.[pair] !== exactCost?.[fallback]);
      seatedElsewhere += people;
    }
    if (fallback >= 0) {
      stakePair[end] = fallback;
      stakeMarket[end] = lastMarket;
      stakeSeats[end++] = seatedElsewhere;
    }
    if (isUneven || end === stakeStart[row] + 1) end = stakeStart[row];
    stakeStart[row + 1] = end;
  }
  return { stakeStart, stakePair: stakePair.subarray(0, end), stakeMarket, stakeSeats };
}
