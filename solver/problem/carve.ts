import type { Part } from "./components.js";
import { gather } from "./gather.js";
import { type Incidence, rowsAt } from "./incidence.js";
import { limitsOn } from "./limits.js";
import { rulesOf } from "./place-rules.js";
import type { Matching, Problem } from "./problem.js";

/** The people whom `matching` seats at `places`, free to move among those. Any matching of the part fits into the whole. */
export function carve(whole: Problem, incidence: Incidence, places: number[], matching: Matching): Part {
  const placeOrigin = Int32Array.from(places).sort();
  const local = new Map(Array.from(placeOrigin, (place, index) => [place, index]));
  const rowGroup: number[] = [];
  const rowSize: number[] = [];
  const rowStart = [0];
  const pairs: number[] = [];
  for (const row of rowsAt(whole, incidence, places)) {
    const inside: number[] = [];
    for (let pair = whole.rowStart[row]; pair < whole.rowStart[row + 1]; pair++)
      if (local.has(whole.pairPlace[pair])) inside.push(pair);
    const size = inside.reduce((sum, pair) => sum + matching[pair], 0);
    if (size === 0) continue;
    rowGroup.push(whole.rowGroup[row]);
    rowSize.push(size);
    rowStart.push(pairs.push(...inside));
  }
  const pairOrigin = Int32Array.from(pairs);
  const seatedAt = (others: number[]): { least: number; most: number } => {
    const { groupCount } = whole;
    let people = 0;
    for (const place of others)
      for (
        let index = incidence.cellStart[place * groupCount];
        index < incidence.cellStart[(place + 1) * groupCount];
        index++
      )
        people += matching[incidence.pairs[index]];
    return { least: people, most: people };
  };
  const problem: Problem = {
    ...whole,
    ...rulesOf(whole, placeOrigin),
    limits: limitsOn(whole.limits, local, seatedAt),
    rowCount: rowSize.length,
    rowGroup: Int32Array.from(rowGroup),
    rowSize: Float64Array.from(rowSize),
    rowStart: Int32Array.from(rowStart),
    pairPlace: pairOrigin.map((pair) => local.get(whole.pairPlace[pair]) as number),
    pairCost: whole.pairCost && gather(whole.pairCost, pairOrigin),
  };
  return { problem, pairOrigin, placeOrigin };
}
