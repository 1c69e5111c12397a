import type { CompactInstance } from "../../shared/instance/compact.js";
import { tightest } from "../ranking.js";
import type { Score } from "./agenda.js";
import type { Announcement } from "./findings.js";
import type { Ground } from "./ground.js";
import { levelOf } from "./objectives/objective.js";
import { plainBound } from "./plain-bounds.js";

/** Turns an agenda's scores into findings. An allocation's seats are not dealt again for a better bound. */
export function announcer<T, A extends object>(
  ground: Ground<T, A>,
  compact: CompactInstance,
): (scores: Score<T, A>[], inFull: boolean) => Announcement {
  let dealt: { allocation: A; inFull: boolean; values: number[] } | undefined;
  return (scores, inFull) => {
    const { best, value, objective, terms } = scores[scores.length - 1];
    if (!best || value === undefined) return { objectives: listed(compact, scores, []) };
    if (dealt?.allocation === best && (dealt.inFull || !inFull))
      return { objectives: listed(compact, scores, dealt.values) };

    const { allocation, placement } = ground.deal(
      objective.hold(terms, { best, value, isProven: false }),
      best,
      inFull,
    );
    const values = scores.map((score) =>
      score.best === allocation || (score.isSettled && allocation === best)
        ? (score.value as number)
        : score.objective.valueOf(allocation),
    );
    dealt = { allocation: best, inFull, values };
    return { objectives: listed(compact, scores, values), placement, gapToClose: ground.gapToClose };
  };
}

function listed<T, A>(compact: CompactInstance, scores: Score<T, A>[], values: number[]): Announcement["objectives"] {
  // Seating one more may leave somebody friendless, and what was proven for fewer of those then does not hold.
  const loosened = scores.findIndex(
    ({ objective, value = Infinity }, index) => objective.name && values[index] > value,
  );
  return scores.flatMap((score, index) => {
    const { name, shown } = score.objective;
    if (!name) return [];
    const value = values.at(index);
    const holds = loosened < 0 || index <= loosened;
    const bounds = [
      (holds ? ownBound(score, value) : undefined) ?? plainBound(compact, name),
      ...(holds && score.known ? [score.known.bound] : []),
    ];
    const figure = value === undefined ? value : shown(value);
    return { name, value: figure, bound: tightest(name, bounds, figure) };
  });
}

/** Nothing while it is still at the step where nobody is placed, which has no figure of its own. */
function ownBound<T, A>({ objective, bound }: Score<T, A>, value = Infinity): number | undefined {
  if (value <= bound) return objective.shown(value);
  return levelOf(objective, bound) === -Infinity ? undefined : objective.shown(bound);
}
