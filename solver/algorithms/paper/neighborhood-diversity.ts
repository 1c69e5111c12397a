/**
 * Max-min without costs, sizes or quotas, where many places are *twins*: open to exactly the same people (Javadi and
 * Shokouhi, Theorem 4.5). Each class of twins becomes one place with their tolerances added up, and `few-places` solves
 * that. To *lift* its matching, a class's smallest group count is shared equally among the twins, and each group's surplus
 * handed out, at most its tolerance to each twin.
 *
 * Linear in the pairs, plus `few-places` on as many places as there are classes.
 */
import { rulesOf } from "../../problem/place-rules.js";
import { cellCounts, type Matching, type Problem } from "../../problem/problem.js";
import { type TwinPlaces, twinPlaces } from "../../structure/twins.js";
import type { Algorithm } from "../algorithm.js";
import { floorSearchWork, searchFloors } from "./few-places/floor-search.js";
import { isPlainMaxMin } from "./plain-max-min.js";

const WORK_PER_PAIR = 30;

export const neighborhoodDiversity: Algorithm = {
  name: "neighborhood-diversity",

  estimate(problem, limit) {
    const pairCount = problem.pairPlace.length;
    const workFor = (classCount: number): number =>
      WORK_PER_PAIR * pairCount + floorSearchWork(classCount, (pairCount * classCount) / problem.placeCount);
    if (workFor(1) > limit || !isPlainMaxMin(problem)) return undefined;
    const { classCount } = twinPlaces(problem);
    const work = workFor(classCount);
    if (work > limit) return undefined;
    const kinds = classCount === 1 ? "one kind" : `${classCount} kinds`;
    const reason = `The ${problem.placeCount} places are of ${kinds}, where places of a kind are open to the same people. Each kind is filled as one place and then shared out evenly.`;
    return { work, reason };
  },

  async solve(problem, run) {
    run.spend(WORK_PER_PAIR * problem.pairPlace.length);
    const twins = twinPlaces(problem);
    const merged = mergeTwins(problem, twins);
    const outcome = await searchFloors(merged, run);
    if ("matching" in outcome) {
      const counts = shareCounts(problem, twins, cellCounts(merged, outcome.matching));
      run.conclude(lift(problem, twins, merged, outcome.matching, counts));
    } else {
      const classes = new Set(outcome.conflict);
      run.refute(twins.placeClass.map((_, place) => place).filter((place) => classes.has(twins.placeClass[place])));
    }
  },
};

/** The same rows, each with one pair per class: that of the class's first place. */
function mergeTwins(problem: Problem, { placeClass, classCount }: TwinPlaces): Problem {
  const firstPlace = new Int32Array(classCount);
  const tolerance = new Float64Array(classCount);
  for (let place = problem.placeCount - 1; place >= 0; place--) {
    firstPlace[placeClass[place]] = place;
    tolerance[placeClass[place]] += problem.tolerance[place];
  }
  const rowStart = new Int32Array(problem.rowCount + 1);
  const pairPlace = new Int32Array(problem.pairPlace.length);
  let pairCount = 0;
  for (let row = 0; row < problem.rowCount; row++) {
    for (let pair = problem.rowStart[row]; pair < problem.rowStart[row + 1]; pair++) {
      const place = problem.pairPlace[pair];
      if (firstPlace[placeClass[place]] === place) pairPlace[pairCount++] = placeClass[place];
    }
    rowStart[row + 1] = pairCount;
  }
  return { ...problem, ...rulesOf(problem, firstPlace), tolerance, rowStart, pairPlace: pairPlace.slice(0, pairCount) };
}

/** Fair counts for every cell, which add up to `classCounts`. */
function shareCounts(
  problem: Problem,
  { placeClass, classCount }: TwinPlaces,
  classCounts: Float64Array,
): Float64Array {
  const { placeCount, groupCount, tolerance } = problem;
  const twinsLeft = new Int32Array(classCount);
  for (const twinClass of placeClass) twinsLeft[twinClass]++;
  const floorLeft = new Float64Array(classCount).fill(Infinity);
  for (const [cell, count] of classCounts.entries()) {
    const twinClass = Math.floor(cell / groupCount);
    floorLeft[twinClass] = Math.min(floorLeft[twinClass], count);
  }
  const surplusLeft = classCounts.map((count, cell) => count - floorLeft[Math.floor(cell / groupCount)]);

  const counts = new Float64Array(placeCount * groupCount);
  for (const [place, twinClass] of placeClass.entries()) {
    const floor = Math.floor(floorLeft[twinClass] / twinsLeft[twinClass]--);
    floorLeft[twinClass] -= floor;
    for (let group = 0; group < groupCount; group++) {
      const surplus = Math.min(tolerance[place], surplusLeft[twinClass * groupCount + group]);
      surplusLeft[twinClass * groupCount + group] -= surplus;
      counts[place * groupCount + group] = floor + surplus;
    }
  }
  return counts;
}

/** Each row pours those that it sends to a class into the class's places, in order, using up `room` per cell. */
function lift(
  problem: Problem,
  { placeClass, classCount }: TwinPlaces,
  merged: Problem,
  mergedMatching: Matching,
  room: Float64Array,
): Matching {
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace } = problem;
  const matching = new Float64Array(pairPlace.length);
  const left = new Float64Array(classCount);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = merged.rowStart[row]; pair < merged.rowStart[row + 1]; pair++) {
      left[merged.pairPlace[pair]] = mergedMatching[pair];
    }
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      const cell = pairPlace[pair] * groupCount + rowGroup[row];
      matching[pair] = Math.min(left[placeClass[pairPlace[pair]]], room[cell]);
      left[placeClass[pairPlace[pair]]] -= matching[pair];
      room[cell] -= matching[pair];
    }
  }
  return matching;
}
