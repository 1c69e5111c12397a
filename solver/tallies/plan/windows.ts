import type { Crowd } from "../crowd/crowd.js";
import type { Window } from "../rules/rule.js";

/**
 * Whether people who must be together leave too few units for the places' minimums, as none gives a place more than it
 * needs; or are too many units of which no two fit into one place. So many people may be `unplaced`.
 */
export function unitsMissWindows(crowd: Crowd, windows: Window[], unplaced: number): boolean {
  const { tallyCount, kindCount, kindSize, kindProfile, entryStart, entryTally, entryAmount, placeCount } = crowd;
  const windowOf = new Map(windows.map((window) => [window.tally, window]));
  const [given, bulky] = [new Float64Array(tallyCount), new Float64Array(tallyCount)];
  for (let kind = 0; kind < kindCount; kind++) {
    for (let entry = entryStart[kindProfile[kind]]; entry < entryStart[kindProfile[kind] + 1]; entry++) {
      const window = windowOf.get(entryTally[entry]);
      if (!window) continue;
      given[window.tally] += kindSize[kind] * Math.min(entryAmount[entry], window.least);
      if (2 * entryAmount[entry] > window.most) bulky[window.tally] += kindSize[kind];
    }
  }
  return windows.some(({ tally, needed }) => given[tally] < needed || bulky[tally] > placeCount + unplaced);
}
