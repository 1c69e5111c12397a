/** What a solve is given to go on from, and how long the bounds of an earlier solve hold. */
import type { ObjectiveName } from "../../shared/result.js";
import { isWithinGap } from "../costs/gap.js";
import type { Placement } from "../lottery/deal.js";
import type { Recall, Score } from "./agenda.js";
import { levelOf, type Objective } from "./objectives/objective.js";

export interface HeadStart {
  /** It keeps every rule. */
  placement?: Placement;
  /** In the user's units. Each holds while the objectives before it are as good as in `placement`. */
  bounds: { name: ObjectiveName; bound: number; isProven: boolean }[];
  /** The tolerances at which the trade-off has a proven point. */
  provenPoints: number[];
}

/** `start` is the head start's allocation. */
export function recallOf<T, A>({ bounds }: HeadStart, start: A | undefined, gapToClose = 0): Recall<T, A> {
  const values = new Map<Objective<T, A>, number>();
  const atStart = (objective: Objective<T, A>): number => {
    const value = values.get(objective) ?? (start ? objective.valueOf(start) : Infinity);
    values.set(objective, value);
    return value;
  };
  const isAsGood = ({ objective, best, value = Infinity }: Score<T, A>): boolean =>
    !!start && !!best && (objective.isAsGood?.(best, start) ?? value <= atStart(objective));
  const isAllProven = bounds.every(({ isProven }) => isProven);

  return (objective, before) => {
    const saved = bounds.find(({ name }) => name === objective.name);
    // Where nobody was placed, the 0 that stood for a size or a cost says nothing of other allocations.
    if (!saved || !before.every(isAsGood) || (start && levelOf(objective, atStart(objective)) === -Infinity))
      return undefined;
    const { name, bound, isProven } = saved;
    return {
      bound,
      settles: (value) =>
        (isProven && value <= atStart(objective)) ||
        (objective.isSum === true && isWithinGap(objective.shown(value), bound, name === "cost" ? gapToClose : 0)),
      needsApproach: objective.gainsByProof === true && !isAllProven,
    };
  };
}
