/** Makes the rules that an instance and some terms ask for. */
import type { Board } from "../board.js";
import type { Crowd } from "../crowd/crowd.js";
import { SIZE, type Trait } from "../crowd/profiles.js";
import { type Terms, tolerancesOf } from "../terms.js";
import { Apart } from "./apart.js";
import { AtPlaces } from "./at-places.js";
import { Friends } from "./friends.js";
import { Headcount } from "./headcount.js";
import { Margin } from "./margin.js";
import { MaxMin } from "./max-min.js";
import { Mean } from "./mean.js";
import { FewMoves } from "./moves.js";
import { type Pool, Pooled } from "./pooled.js";
import { Proportional } from "./proportional.js";
import type { PlaceRule, Rule, TraitRule } from "./rule.js";

export function rulesOn(board: Board, terms: Terms): [AtPlaces, ...Rule[]] {
  const { crowd } = board;
  const pools = poolsOf(crowd);
  const others = [
    pools.length > 0 && new Pooled(board, pools),
    crowd.compact.apart.length > 0 && new Apart(board),
    terms.friendless < Infinity && new Friends(board, terms.friendless),
    terms.moves < Infinity && crowd.pairMoves && new FewMoves(board, crowd.pairMoves, terms.moves),
  ];
  return [new AtPlaces(board, placeRulesOf(crowd, terms)), ...others.filter((rule) => !!rule)];
}

/** The first is that of the places' sizes. */
export function placeRulesOf(crowd: Crowd, terms: Terms): [Headcount, ...PlaceRule[]] {
  const { compact, placeCount, traits } = crowd;
  const { groupCount, quotaMin, quotaMax } = compact;
  const sizes = sizesOf(crowd, terms);
  const quotas = [...crowd.ofQuota].map(([group, tally]) => {
    const quota = new Headcount(crowd, tally);
    for (let place = 0; place < placeCount; place++)
      quota.bound(place, quotaMin[place * groupCount + group], quotaMax[place * groupCount + group]);
    return quota;
  });
  const selections = crowd.ofSelection.map((tally) => new Headcount(crowd, tally));
  for (const { places, who, min, max, orNone, pooled } of compact.limits)
    if (!pooled && who !== undefined) for (const place of places) selections[who].bound(place, min, max, orNone);
  const ofTraits = traits.map((trait, index) => traitRule(crowd, trait, tolerancesOf(crowd, terms, index)));
  return [sizes, ...ofTraits, ...quotas, ...selections];
}

export function sizesOf(crowd: Crowd, { smallest, largest, unplaced }: Terms): Headcount {
  const { minSize, capacity, limits, placeCount } = crowd.compact;
  const sizes = new Headcount(crowd, SIZE);
  for (let place = 0; place < placeCount; place++)
    sizes.bound(place, Math.max(minSize[place], smallest), Math.min(capacity[place], largest));
  sizes.bound(placeCount, 0, unplaced);
  for (const { places, who, min, max, orNone, pooled } of limits)
    if (!pooled && who === undefined) for (const place of places) sizes.bound(place, min, max, orNone);
  return sizes;
}

/** With two values, margin of victory is max-min. */
export function traitRule(crowd: Crowd, trait: Trait, tolerance: Float64Array): TraitRule {
  const rules = {
    mean: Mean,
    proportional: Proportional,
    "max-min": MaxMin,
    "margin-of-victory": trait.valueCount === 2 ? MaxMin : Margin,
  };
  return new rules[trait.measure](crowd, trait, tolerance);
}

export function poolsOf({ compact, ofSelection }: Crowd): Pool[] {
  return compact.limits
    .filter(({ pooled }) => pooled)
    .map((limit) => ({ ...limit, tally: limit.who === undefined ? SIZE : ofSelection[limit.who] }));
}
