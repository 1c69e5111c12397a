import { NO_PREVIOUS } from "../../shared/instance/compact.js";
import type { Merged } from "./merge.js";

/** Per pair, 1 if it takes people from where they were. */
export function movesOf({ problem: { rowCount, rowStart, pairPlace }, rowPrevious }: Merged): Float64Array {
  const moves = new Float64Array(pairPlace.length);
  for (let row = 0; rowPrevious && row < rowCount; row++) {
    if (rowPrevious[row] === NO_PREVIOUS) continue;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (pairPlace[pair] !== rowPrevious[row]) moves[pair] = 1;
  }
  return moves;
}
