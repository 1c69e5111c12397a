import { movesOf } from "../../problem/moves.js";
import { costOf } from "../../problem/problem.js";
import { fewestOn } from "../least-sum.js";
import { matchingIn, type Rows } from "../terms.js";
import { asItIs, type Objective } from "./objective.js";

/** `moves`: the people who are not where they were. */
export function fewestMoves(rows: Rows): Objective {
  const pairCost = movesOf(rows.priced);
  return {
    name: "moves",
    isSum: true,
    valueOf: (allocation) => costOf({ pairCost }, matchingIn(rows, "priced", allocation)),
    shown: asItIs,
    pursue(brief) {
      const view = brief.terms.view("priced");
      return fewestOn(view, movesOf(view), brief);
    },
    hold: (terms, { value }) => terms.holding({ weightsOf: movesOf, most: value }),
  };
}
