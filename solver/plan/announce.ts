import type { Score } from "./agenda.js";
import type { Announcement } from "./findings.js";
import type { Ground } from "./ground.js";

/** Turns an agenda's scores into findings. An allocation's seats are not dealt again for a better bound. */
export function announcer<T, A extends object>(
  ground: Ground<T, A>,
): (scores: Score<T, A>[], inFull: boolean) => Announcement {
  let dealt: { allocation: A; inFull: boolean; values: number[] } | undefined;
  return (scores, inFull) => {
    const { best, value, objective, terms } = scores[scores.length - 1];
    if (!best || value === undefined) return { objectives: listed(scores, []) };
    if (dealt?.allocation === best && (dealt.inFull || !inFull)) return { objectives: listed(scores, dealt.values) };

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
    return { objectives: listed(scores, values), placement, gapToClose: ground.gapToClose };
  };
}

function listed<T, A>(scores: Score<T, A>[], values: number[]): Announcement["objectives"] {
  return scores.flatMap(({ objective: { name, shown }, bound }, index) => {
    if (!name) return [];
    const value = values.at(index);
    return { name, value: value === undefined ? value : shown(value), bound: shown(Math.min(bound, value ?? bound)) };
  });
}
