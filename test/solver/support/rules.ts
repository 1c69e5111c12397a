import { dice, times } from "./dice.js";

/** A small instance with the rules of places and seats mixed at random. `scale` makes it larger. */
export function mixedRules(seed, scale = 1) {
  const { below, oneIn, pick, some } = dice(seed);
  const groups = times(pick(0, 1, 2, 2, 3), (group) => `g${group}`);
  const [hasTeams, allowUnplaced, hasPrevious, hasOptional] = [oneIn(8), oneIn(3), oneIn(3), oneIn(2)];
  const hasQuotas = groups.length > 0 && oneIn(3);
  const ids = times(scale + below(4 * scale), (place) => (hasTeams ? `Team ${place + 1}` : `v${place}`));
  const costScale = pick(0, 1, 1, 1, 0.25, Math.PI, 1e9);
  const cost = () => (below(7) - 1) * costScale + 0;
  const place = (id) => {
    const capacity = oneIn(2) ? 1 + below(5) : undefined;
    const optional = hasOptional && !oneIn(3);
    const min = below(2);
    return {
      id,
      capacity,
      minSize: oneIn(optional ? 1 : 5 * scale) ? Math.min(below(4), capacity ?? 3) : undefined,
      tolerance: oneIn(8) ? below(3) : undefined,
      quotas: hasQuotas && oneIn(3 * scale) ? { [pick(...groups)]: { min, max: min + below(3) } } : undefined,
      optional: optional || undefined,
    };
  };
  const person = (index) => {
    const eligible = oneIn(4)
      ? undefined
      : some(ids, oneIn(allowUnplaced ? 10 : 200 * scale) ? 0 : pick(1, 2, 2, 3, 3, 4));
    return {
      id: `p${index}`,
      group: pick(...groups),
      eligible,
      costs: costScale && !oneIn(6) ? (eligible ?? ids).map(cost) : undefined,
      count: oneIn(6) ? 2 : undefined,
      unplacedCost: allowUnplaced && costScale && oneIn(3) ? cost() : undefined,
      previous: hasPrevious && !oneIn(4) ? pick(...(eligible ?? []), ...some(ids, 2), "gone") : undefined,
    };
  };
  const limit = (index) => {
    const min = oneIn(2) ? below(4) : undefined;
    const most = Math.max(min ?? 0, 1);
    return {
      id: oneIn(2) ? `s${index}` : undefined,
      places: oneIn(6 * scale) ? undefined : some(ids, pick(1, 2, 2, 2, 3)),
      min,
      max: oneIn(4) ? undefined : most + below(6),
      orNone: oneIn(3) || undefined,
      pooled: !oneIn(4) || undefined,
    };
  };
  const instance = {
    groups: groups.length > 0 && (hasQuotas || oneIn(2)) ? groups : undefined,
    measure: pick(undefined, "margin-of-victory", "proportional"),
    tolerance: pick(0, 1, 2, 2, "min", undefined),
    ...(hasTeams ? { teams: { count: ids.length } } : { places: ids.map(place) }),
    evenSizes: pick(undefined, undefined, undefined, true, false),
    allowUnplaced: allowUnplaced || undefined,
    worstCost: pick(undefined, undefined, undefined, "min", "min", (below(7) - 1) * (costScale || 1) + 0),
    limits: oneIn(2) ? times(1 + below(3 * scale), limit) : undefined,
    people: times(oneIn(40) ? 0 : 2 * scale + below(5 * scale), person),
  };
  const apart = dice(seed + 2 ** 41);
  if (apart.oneIn(allowUnplaced ? 2 : 8))
    for (const own of instance.people) own.mustBePlaced = apart.pick(undefined, undefined, false, true, true);
  return JSON.parse(JSON.stringify(instance));
}

export const seeds = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);

/** A result's objectives by name: their values, or their bounds. */
export const figuresOf = ({ objectives }, field = "value") =>
  Object.fromEntries(objectives.map((objective) => [objective.name, objective[field]]));
