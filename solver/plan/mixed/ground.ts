/** An instance with rules on attributes or ties. The components that have none of them are still one flow. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../../shared/options.js";
import { type Placement, UNPLACED } from "../../lottery/deal.js";
import { asListed, type Draw } from "../../lottery/draw.js";
import { asDrawn } from "../../lottery/placement.js";
import { withoutTallies } from "../../problem/alone.js";
import { merge } from "../../problem/merge.js";
import { partOf } from "../../problem/part-of.js";
import { talliesGround } from "../../tallies/plan/ground.js";
import type { Conductor } from "../conductor.js";
import { flowGround } from "../flow-ground.js";
import type { Ground } from "../ground.js";
import { anyAllocation } from "../objectives/index.js";
import { indifferent, ofBoth, type Pair } from "./both.js";
import { sidesOf } from "./sides.js";

type AnyGround = Ground<unknown, object>;

/** Nothing if somebody has no place at all. */
export function mixedGround(
  compact: CompactInstance,
  draw: Draw,
  options: ResolvedOptions,
  conductor: Conductor,
): AnyGround | undefined {
  const draws = sidesOf(compact, draw, options.algorithm);
  const tallied = talliesGround(partOf(compact, draws[0]), options, conductor);
  if (!tallied) return undefined;
  const placementOf = (placements: Placement[]): Placement => inInputOrder(placements, draws, compact.personCount);
  if (draws.length === 1) {
    const deal: typeof tallied.deal = (...given) => {
      const { allocation, placement } = tallied.deal(...given);
      return { allocation, placement: placementOf([placement]) };
    };
    return { ...tallied, deal, allocationOf: (placement) => tallied.allocationOf(asDrawn(placement, draws[0])) };
  }

  const rest = withoutTallies(partOf(compact, draws[1]));
  const merged = merge(rest, "plain");
  if (merged.personRow.includes(-1)) return undefined;
  const flow = flowGround(rest, merged, asListed(rest, draw.seed), options.relativeGap);
  return bothGrounds([tallied, flow], draws, placementOf);
}

/** The first part asks for all that the second does, and begins with any allocation. */
function bothGrounds(
  [first, second]: Pair<AnyGround>,
  draws: Draw[],
  placementOf: (placements: Placement[]) => Placement,
): Ground<Pair, Pair<object>> {
  return {
    loosest: Math.max(first.loosest, second.loosest),
    gapToClose: first.gapToClose && Math.max(first.gapToClose, second.gapToClose ?? 0),
    terms: [first.terms, second.terms],
    withTolerance: (terms, tolerance) => [
      first.withTolerance(terms[0], tolerance),
      second.withTolerance(terms[1], tolerance),
    ],
    objectivesAt(tolerance) {
      const others = new Map(second.objectivesAt(tolerance).map((objective) => [objective.name, objective]));
      return first
        .objectivesAt(tolerance)
        .map((own, index) =>
          ofBoth([own, index === 0 ? anyAllocation : ((own.name && others.get(own.name)) ?? indifferent)]),
        );
    },
    allocationOf: (placement) => [
      first.allocationOf(asDrawn(placement, draws[0])),
      second.allocationOf(asDrawn(placement, draws[1])),
    ],
    gapOf: (allocation) => Math.max(first.gapOf(allocation[0]), second.gapOf(allocation[1])),
    deal(terms, best, inFull) {
      const dealt = [first, second].map((ground, side) => ground.deal(terms[side], best[side], inFull));
      const isSame = dealt.every(({ allocation }, side) => allocation === best[side]);
      return {
        allocation: isSame ? best : [dealt[0].allocation, dealt[1].allocation],
        placement: placementOf(dealt.map(({ placement }) => placement)),
      };
    },
  };
}

/** Joins the parts' placements, each by the numbers of its draw. */
function inInputOrder(placements: Placement[], draws: Draw[], personCount: number): Placement {
  const whole: Placement = { place: new Int32Array(personCount), splits: new Map() };
  for (const [side, { place, splits }] of placements.entries()) {
    const { personOrigin, placeOrigin } = draws[side];
    const originOf = (own: number): number => (own === UNPLACED ? own : placeOrigin[own]);
    for (let person = 0; person < place.length; person++) whole.place[personOrigin[person]] = originOf(place[person]);
    for (const [person, split] of splits)
      whole.splits.set(personOrigin[person], new Map([...split].map(([own, people]) => [originOf(own), people])));
  }
  return whole;
}
