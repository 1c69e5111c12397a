import { gapToClose } from "../costs/gap.js";
import type { Dealer } from "../lottery/deal.js";
import { seatWhoFits } from "../problem/seat-who-fits.js";
import type { Score } from "./agenda.js";
import type { Announcement } from "./findings.js";
import type { Allocation } from "./terms.js";

/** Turns an agenda's scores into findings. An allocation's seats are not dealt again for a better bound. */
export function announcer(dealer: Dealer, relativeGap: number): (scores: Score[], inFull: boolean) => Announcement {
  let dealt: { allocation: Allocation; inFull: boolean; values: number[] } | undefined;
  return (scores, inFull) => {
    const { best, value, objective, terms } = scores[scores.length - 1];
    if (!best || value === undefined) return { objectives: listed(scores, []) };
    if (dealt?.allocation === best && (dealt.inFull || !inFull)) return { objectives: listed(scores, dealt.values) };

    const view = objective.hold(terms, { best, value, isProven: false }).view("priced");
    const matching = view.lower(best);
    const fuller = seatWhoFits(view, matching);
    const allocation = fuller ? view.lift(fuller) : best;
    const values = scores.map((score) =>
      score.best === allocation || (score.isSettled && !fuller)
        ? (score.value as number)
        : score.objective.valueOf(allocation),
    );
    dealt = { allocation: best, inFull, values };
    return {
      objectives: listed(scores, values),
      placement: dealer.deal(view, fuller ?? matching, inFull),
      gapToClose: view.costs && gapToClose(relativeGap, view.costs.areWhole),
    };
  };
}

function listed(scores: Score[], values: number[]): Announcement["objectives"] {
  return scores.flatMap(({ objective: { name, shown }, bound }, index) => {
    if (!name) return [];
    const value = values.at(index);
    return { name, value: value === undefined ? value : shown(value), bound: shown(Math.min(bound, value ?? bound)) };
  });
}
