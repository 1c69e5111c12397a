import type { CompactInstance } from "../../shared/instance/compact.js";
import { gapToClose } from "../costs/gap.js";
import { Dealer } from "../lottery/deal.js";
import type { Draw } from "../lottery/draw.js";
import { asDrawn, matchingOf } from "../lottery/placement.js";
import { inDrawnOrder } from "../lottery/renumber.js";
import { gather } from "../problem/gather.js";
import { hasDetail, type Merged, merge, withTolerance } from "../problem/merge.js";
import { seatWhoFits } from "../problem/seat-who-fits.js";
import type { Ground } from "./ground.js";
import { objectivesOf } from "./objectives/index.js";
import { toleranceThreshold } from "./objectives/tolerance.js";
import { type Allocation, Terms } from "./terms.js";

/** For an instance that is one flow. `merged` is its plain merge, in which everybody has a row. */
export function flowGround(
  compact: CompactInstance,
  merged: Merged,
  draw: Draw,
  relativeGap: number,
): Ground<Terms, Allocation> {
  const plain = inDrawnOrder(merged, draw);
  const rows = { plain, priced: hasDetail(compact) ? inDrawnOrder(merge(compact), draw) : plain };
  const dealer = new Dealer(draw, compact.count);
  return {
    loosest: plain.headcount,
    gapToClose: rows.priced.costs && gapToClose(relativeGap, rows.priced.costs.areWhole),
    terms: new Terms(rows),
    withTolerance: (terms, tolerance) => terms.narrowed((narrow) => withTolerance(narrow, tolerance)),
    objectivesAt: (tolerance) => objectivesOf({ ...compact, tolerance }, rows, relativeGap),
    allocationOf: (placement) => ({
      detail: "priced",
      matching: matchingOf(rows.priced, asDrawn(placement, draw), gather(compact.count, draw.personOrigin)),
    }),
    gapOf: toleranceThreshold(rows).stepOf,
    deal(terms, best, inFull) {
      const view = terms.view("priced");
      const matching = view.lower(best);
      const fuller = seatWhoFits(view, matching);
      return {
        allocation: fuller ? view.lift(fuller) : best,
        placement: dealer.dealMatching(view, fuller ?? matching, inFull),
      };
    },
  };
}
