import { gapToClose } from "../costs/gap.js";
import type { Dealer } from "../lottery/deal.js";
import type { Score } from "./agenda.js";
import type { Findings } from "./findings.js";
import type { Allocation } from "./terms.js";

/** Turns an agenda's scores into findings. An allocation's seats are not dealt again for a better bound. */
export function announcer(dealer: Dealer, relativeGap: number): (scores: Score[], inFull: boolean) => Findings {
  let dealt: { allocation: Allocation; inFull: boolean } | undefined;
  return (scores, inFull) => {
    const objectives = scores.flatMap(({ objective: { name, shown }, value, bound }) =>
      name ? { name, value: value === undefined ? undefined : shown(value), bound: shown(bound) } : [],
    );
    const { best, value, objective, terms } = scores[scores.length - 1];
    if (!best || value === undefined || (dealt?.allocation === best && (dealt.inFull || !inFull)))
      return { objectives };
    dealt = { allocation: best, inFull };
    const view = objective.hold(terms, value).view("priced");
    return {
      objectives,
      placement: dealer.deal(view.problem, view.lower(best), inFull),
      gapToClose: view.costs && gapToClose(relativeGap, view.costs.areWhole),
    };
  };
}
