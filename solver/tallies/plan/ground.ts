import { ExactSum } from "../../../shared/exact-sum.js";
import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../../shared/options.js";
import type { ObjectiveName } from "../../../shared/result.js";
import { gapToClose } from "../../costs/gap.js";
import { seatsShare } from "../../costs/seats-share.js";
import type { Conductor } from "../../plan/conductor.js";
import type { Ground } from "../../plan/ground.js";
import { asItIs, type Objective, stepOfBound } from "../../plan/objectives/objective.js";
import type { RowCosts } from "../../problem/merge.js";
import type { Board } from "../board.js";
import { type Crowd, crowdOf, sizeOf } from "../crowd/crowd.js";
import { SIZE } from "../crowd/profiles.js";
import { boardOf } from "../lottery/board.js";
import { placementOf } from "../lottery/deal.js";
import { withWhoFits } from "../lottery/who-fits.js";
import { openTerms, type Terms } from "../terms.js";
import { Descent, type Sum, totalOf } from "./descent.js";
import { fewestMoves } from "./fewest-moves.js";
import { Narrowing, sumOfGaps } from "./narrowing.js";
import { Opening, shortfallOf } from "./opening.js";
import { Probes, type Threshold } from "./probes.js";
import { Seeker } from "./seeker.js";
import { friendless, largestSize, type ShownThreshold, smallestSize, tolerance, worstCost } from "./thresholds.js";

/** `compact` is in drawn order, and so are the placements. Nothing if somebody has no place at all. */
export function talliesGround(
  compact: CompactInstance,
  options: ResolvedOptions,
  conductor: Conductor,
): Ground<Terms, Board> | undefined {
  const crowd = crowdOf(compact);
  if (!crowd) return undefined;
  const seeker = new Seeker(crowd, conductor, options);
  const ofGroups = compact.hasGroups ? tolerance(crowd, 0) : undefined;
  return {
    loosest: crowd.headcount,
    gapToClose: crowd.costs && gapToClose(options.relativeGap, crowd.costs.areWhole),
    terms: openTerms(crowd, "min"),
    withTolerance: (terms, given) => ofGroups?.narrow(terms, given === "min" ? Infinity : given) ?? terms,
    objectivesAt: (given) => objectivesOf(seeker, given, options.relativeGap),
    allocationOf: (placement) => boardOf(crowd, placement),
    gapOf: (board) => ofGroups?.stepOf(board) ?? 0,
    deal(terms, best, inFull) {
      const allocation = withWhoFits(best, terms);
      return { allocation, placement: placementOf(allocation, terms, options.seed, inFull) };
    },
  };
}

/** What the instance asks for, in the order in which it is settled. */
function objectivesOf(seeker: Seeker, ofGroups: number | "min", relativeGap: number): Objective<Terms, Board>[] {
  const { crowd, counting, conductor } = seeker;
  const { compact, traits, pairWorst, pairMoves, costs } = crowd;
  const hopes: Threshold[] = [];
  const byProbes = (name: ObjectiveName, threshold: ShownThreshold, isHope = true): Objective<Terms, Board> => {
    if (isHope) hopes.push(threshold);
    const steps = { shown: threshold.shown ?? asItIs, level: threshold.level };
    return {
      name,
      valueOf: threshold.stepOf,
      ...steps,
      pursue: (brief) =>
        new Probes(threshold, seeker, brief, stepOfBound(name, steps, threshold.last, brief.knownBound)),
      hold: (terms, { value }) => threshold.narrow(terms, value),
    };
  };
  const byDescent = (name: ObjectiveName, sum: Sum): Objective<Terms, Board> => ({
    name,
    isSum: true,
    valueOf: (board) => totalOf(board, sum.weights),
    shown: (value) => value / sum.weights.multiplier,
    pursue: (brief) => new Descent(sum, seeker, brief),
    hold: (terms, { value }) => sum.narrow?.(terms, value) ?? terms,
  });

  let fewest: number | undefined;
  const unplaced: Threshold = {
    first: (terms) => (fewest ??= counting.fewestUnplaced(terms, conductor)),
    last: crowd.headcount,
    narrow: (terms, most) => ({ ...terms, unplaced: most }),
    stepOf: ({ tallies }) => tallies[crowd.placeCount * crowd.tallyCount + SIZE],
  };
  if (compact.allowUnplaced) hopes.push(unplaced);
  const gapAt = (start: Board): number =>
    gapToClose(seatsShare(compact, unplaced.stepOf(start)) * relativeGap, costs?.areWhole ?? true);

  const asked = [
    compact.allowUnplaced && byDescent("unplaced", { ...unplaced, weights: inPeople(atNowhere(crowd)) }),
    compact.evenSizes && byProbes("largest-size", largestSize(crowd)),
    compact.evenSizes && byProbes("smallest-size", smallestSize(crowd)),
    ...traits.map(
      ({ isGroup, attribute, tolerance: given }, trait) =>
        (isGroup ? ofGroups : given) === "min" &&
        byProbes(isGroup ? "tolerance" : `tolerance:${attribute}`, tolerance(crowd, trait)),
    ),
    compact.friends && byProbes("friendless", friendless(crowd)),
    pairWorst && byProbes("worst-cost", worstCost(pairWorst), false),
    pairMoves &&
      byDescent("moves", {
        weights: inPeople(pairMoves),
        first: (terms) => fewestMoves(compact, terms),
        narrow: (terms, moves) => ({ ...terms, moves }),
      }),
    costs && byDescent("cost", { weights: costs, gapAt }),
  ].filter((objective) => !!objective);

  const unlisted = { shown: asItIs, hold: (terms: Terms): Terms => terms };
  const opening: Objective<Terms, Board> = {
    ...unlisted,
    valueOf: shortfallOf,
    pursue: (brief) => new Opening(hopes, pairMoves ?? costs?.pairCost, seeker, brief),
  };
  const narrows = compact.balance.length > 0 && !pairMoves && !costs && !seeker.isExactOnly;
  const narrowing: Objective<Terms, Board> = {
    ...unlisted,
    valueOf: sumOfGaps,
    pursue: (brief) => new Narrowing(seeker, brief),
  };
  return [opening, ...asked, ...(narrows ? [narrowing] : [])];
}

function inPeople(pairCost: Float64Array): RowCosts {
  return { pairCost, offset: new ExactSum(), multiplier: 1, areWhole: true };
}

function atNowhere(crowd: Crowd): Float64Array {
  const { kindCount, kindStart, kindProfile, pairPlace, placeCount } = crowd;
  const people = new Float64Array(pairPlace.length);
  for (let kind = 0; kind < kindCount; kind++)
    for (let pair = kindStart[kind]; pair < kindStart[kind + 1]; pair++)
      if (pairPlace[pair] === placeCount) people[pair] = sizeOf(crowd, kindProfile[kind]);
  return people;
}
