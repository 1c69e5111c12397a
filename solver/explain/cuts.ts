/**
 * Certificates on any set of places. Each rule is linear in the people confined to a set and those who reach it, so
 * one minimum cut finds a set that breaks it. The cut only proposes: the tally counts the set again, exactly.
 */

import type { Problem } from "../problem/problem.js";
import type { Spend } from "../work.js";
import { type Certificate, dependsOnTolerance, precedence, type Rule } from "./certificate.js";
import { limitCertificate } from "./limit-cuts.js";
import { overloadedPlaces } from "./overload.js";
import { roomFor, rulesToCheck } from "./rules.js";
import { headcountsOf, Tally } from "./tally.js";

/** A rule as weights (see `overloadedPlaces`). Every group weighs `base`, plus its `extra`. */
interface Weighting {
  rule: Rule;
  base: number;
  extra: [group: number, weight: number][];
  ofPlace(place: number): number;
}

/** Max-min has a cut for every two groups. Each group is set against at most this many, the smallest. */
const MOST_RIVALS = 32;

/** Tries the rules by precedence, and among equals the most promising first. */
export function cutCertificate(problem: Problem, spend: Spend): Certificate | undefined {
  const { groupCount, placeCount } = problem;
  const loads = evenLoads(problem);
  spend(2 * problem.pairPlace.length);
  const rivals = smallestGroups(problem);
  const candidates: { weighting: Weighting; promise: number }[] = [];
  for (const rule of rulesToCheck(problem)) {
    for (const weighting of weightingsOf(problem, rule, rivals)) {
      spend(10 * placeCount);
      const overload = evenOverload(problem, loads, weighting);
      // A set that breaks the rule weighs at least 1, and no more than its overload.
      if (overload < 0.5) continue;
      candidates.push({ weighting, promise: dependsOnTolerance(rule.kind) ? overload : 0 });
    }
  }

  candidates.sort(
    (a, b) => precedence(b.weighting.rule.kind) - precedence(a.weighting.rule.kind) || b.promise - a.promise,
  );
  for (const { weighting } of candidates) {
    const groupWeight = new Float64Array(groupCount).fill(weighting.base);
    for (const [group, weight] of weighting.extra) groupWeight[group] += weight;
    const placeWeight = new Float64Array(placeCount).map((_, place) => weighting.ofPlace(place));
    const places = overloadedPlaces(problem, groupWeight, placeWeight, spend);
    const found = places && new Tally(problem).load(places, headcountsOf(problem, places)).certificate(weighting.rule);
    if (found) return found;
  }
  return limitCertificate(problem, spend);
}

function weightingsOf(problem: Problem, rule: Rule, rivals: number[]): Weighting[] {
  const { measure, groupCount, tolerance } = problem;
  const { kind, group } = rule;
  const weighting = (base: number, own: number, ofPlace: Weighting["ofPlace"]): Weighting => ({
    rule,
    base,
    extra: own === 0 ? [] : [[group, own]],
    ofPlace,
  });
  switch (kind) {
    case "capacity":
      return [weighting(1, 0, (place) => -problem.capacity[place])];
    case "minimum-size":
      return [weighting(-1, 0, (place) => problem.minSize[place])];
    case "quota-maximum":
      return [weighting(0, 1, (place) => -problem.cellMax[place * groupCount + group])];
    case "quota-minimum":
      return [weighting(0, -1, (place) => problem.cellMin[place * groupCount + group])];
    case "limit-maximum":
    case "limit-minimum":
    case "open-places":
      return [];
    case "crowding":
      return [weighting(0, 1, (place) => -roomFor(problem, place, group, tolerance[place]))];
    case "imbalance": {
      if (measure.name !== "max-min") return [weighting(-1, 2, (place) => -tolerance[place])];
      const alone = weighting(0, 1, (place) => -tolerance[place]);
      return rivals
        .filter((rival) => rival !== group)
        .map((rival) => ({ ...alone, extra: [...alone.extra, [rival, -1]] }));
    }
    case "above-share":
    case "below-share": {
      // ±(count − share × size) ≤ tolerance, times the headcount.
      const sign = kind === "above-share" ? 1 : -1;
      const everyone = measure.denominator;
      return [weighting(-sign * measure.weight[group], sign * everyone, (place) => -tolerance[place] * everyone)];
    }
  }
}

function smallestGroups({ groupCount, rowCount, rowGroup, rowSize }: Problem): number[] {
  const totals = new Float64Array(groupCount);
  for (let row = 0; row < rowCount; row++) totals[rowGroup[row]] += rowSize[row];
  return [...totals.keys()].sort((a, b) => totals[a] - totals[b]).slice(0, MOST_RIVALS);
}

interface Loads {
  ofCell: Float64Array;
  ofPlace: Float64Array;
}

/** The counts if every row spread evenly over its places. */
function evenLoads({ groupCount, placeCount, rowCount, rowGroup, rowSize, rowStart, pairPlace }: Problem): Loads {
  const ofCell = new Float64Array(placeCount * groupCount);
  const ofPlace = new Float64Array(placeCount);
  for (let row = 0; row < rowCount; row++) {
    const share = rowSize[row] / (rowStart[row + 1] - rowStart[row]);
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      ofCell[pairPlace[pair] * groupCount + rowGroup[row]] += share;
      ofPlace[pairPlace[pair]] += share;
    }
  }
  return { ofCell, ofPlace };
}

/** By how much the places break the rule under even loads, added up. */
function evenOverload({ groupCount, placeCount }: Problem, loads: Loads, { base, extra, ofPlace }: Weighting): number {
  let overload = 0;
  for (let place = 0; place < placeCount; place++) {
    let weight = ofPlace(place) + base * loads.ofPlace[place];
    for (let i = 0; i < extra.length; i++) weight += extra[i][1] * loads.ofCell[place * groupCount + extra[i][0]];
    if (weight > 0) overload += weight;
  }
  return overload;
}
