/** Which of an instance's fields a count's numbers come from. The problem that was counted has them folded together. */
import { type CompactInstance, mayBeLeftOut } from "../../shared/instance/compact.js";
import { familiesOf } from "./blame.js";
import type { Certificate } from "./certificate.js";
import { type RuleName, rulesIn } from "./loosened.js";

type End = "max" | "min";

/** Which of the places' bounds on size a count takes in. */
function endsOf({ kind, usesSizes }: Certificate): End[] {
  if (kind === "open-places" || usesSizes) return ["max", "min"];
  if (kind === "capacity" || kind === "crowding" || kind === "limit-maximum") return ["max"];
  return kind === "minimum-size" || kind === "limit-minimum" ? ["min"] : [];
}

/** Adds the limits on single places that give any of its numbers, and the kinds of rule that play a part. */
export function withSources(compact: CompactInstance, certificate: Certificate): Certificate {
  const { kind, places, limits: pooled = [] } = certificate;
  if (kind === "exhaustive-search") return certificate;
  const covered = new Set(pooled.flatMap((limit) => [...compact.limits[limit].places]));
  const limits = new Set(pooled);
  const rules = new Set<RuleName>();
  for (const end of endsOf(certificate)) {
    const isReplaced = kind === (end === "max" ? "limit-maximum" : "limit-minimum");
    const counted = isReplaced ? places.filter((place) => !covered.has(place)) : places;
    for (const source of tightest(compact, counted, end, kind === "open-places")) {
      if (typeof source === "number") limits.add(source);
      else rules.add(source);
    }
  }
  const { counted } = familiesOf(certificate);
  if (counted.includes("tolerance")) rules.add("tolerance");
  if (counted.includes("quota")) rules.add("quotas");
  if (limits.size > 0) rules.add("limits");
  if (worstCostMatters(compact, certificate)) rules.add("worstCost");
  return {
    ...certificate,
    limits: limits.size > 0 ? [...limits].sort((a, b) => a - b) : undefined,
    rules: rulesIn(compact).filter((rule) => rules.has(rule)),
  };
}

/** What gives the places their bounds at one end: their own fields, or limits. */
export function tightest(
  compact: CompactInstance,
  places: number[],
  end: End,
  whenOpen: boolean,
): (RuleName | number)[] {
  const { capacity, minSize, optional } = compact;
  // Negated minimums, so that less is tighter.
  const best = new Map<string, { bound: number; source: RuleName | number }>();
  const offer = (place: number, bound: number, isConditional: boolean, source: RuleName | number): void => {
    const key = `${place} ${end === "min" && isConditional}`;
    if (end === "min" && isConditional && !whenOpen) return;
    if (bound < (best.get(key)?.bound ?? (end === "max" ? Infinity : 0))) best.set(key, { bound, source });
  };
  const inside = new Set(places);
  for (const place of places)
    offer(
      place,
      end === "max" ? capacity[place] : -minSize[place],
      optional[place] === 1,
      end === "max" ? "capacity" : "minSize",
    );
  for (const [index, { places: own, min, max, orNone, pooled }] of compact.limits.entries()) {
    if (pooled && own.length > 1) continue;
    for (const place of own)
      if (inside.has(place))
        offer(place, end === "max" ? max : -min, orNone || (optional[place] === 1 && !pooled), index);
  }
  return [...best.values()].map(({ source }) => source);
}

/** Whether the count would be another if people could have the places that cost too much. */
function worstCostMatters(compact: CompactInstance, { kind, places, people = [] }: Certificate): boolean {
  const { worstCost, start, pairPlace, pairCost, anywhere, placeCount } = compact;
  if (typeof worstCost !== "number" || worstCost === Infinity) return false;
  if (kind === "no-place")
    return people.some((person) => start[person + 1] > start[person] || (anywhere[person] && placeCount > 0));
  if (worstCost < 0 && anywhere.includes(1)) return true;
  const inside = new Set(places);
  const asksReach = kind !== "capacity" && kind !== "quota-maximum" && kind !== "crowding" && kind !== "limit-maximum";
  const asksConfined = kind !== "minimum-size" && kind !== "quota-minimum" && kind !== "limit-minimum";
  for (let person = 0; person < compact.personCount; person++) {
    // Bits: 1 for a place in the set, 2 for one outside it.
    let listed = 0;
    let allowed = 0;
    for (let pair = start[person]; pair < start[person + 1]; pair++) {
      const bit = inside.has(pairPlace[pair]) ? 1 : 2;
      listed |= bit;
      if ((pairCost?.[pair] ?? 0) <= worstCost) allowed |= bit;
    }
    const isConfinedByIt = allowed === 1 && listed === 3 && !mayBeLeftOut(compact, person);
    if ((asksConfined && isConfinedByIt) || (asksReach && (listed & 1) > (allowed & 1))) return true;
  }
  return false;
}
