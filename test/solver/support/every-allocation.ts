import { withPlaces } from "../../../shared/instance/teams.js";
import { gapOf } from "../../../solver/verify/gap.js";

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** The best values of an instance's objectives, by name and in order, from trying every allocation. Nothing if none is valid. */
export function bestObjectives(given) {
  const instance = withPlaces(given);
  const groups = instance.groups ?? [...new Set(instance.people.map(({ group }) => group))];
  const totals = groups.map((name) => sum(instance.people.map(({ group, count = 1 }) => (group === name ? count : 0))));
  let best: Record<string, number> | undefined;
  for (const { counts, ...ofPeople } of outcomes(instance, groups)) {
    const ofPlaces = judgePlaces(instance, groups, totals, counts);
    if (!ofPlaces) continue;
    const values = { ...ofPeople, ...ofPlaces, "worst-cost": ofPeople.worst ?? 0 };
    const found = Object.fromEntries(askedBy(instance).map((name) => [name, values[name]]));
    if (!best || compareObjectives(found, best) < 0) best = found;
  }
  return best;
}

/** Negative if `a` is better. Sums that differ only by rounding are alike. */
export function compareObjectives(a, b) {
  for (const name of Object.keys(a)) {
    const difference = name === "smallest-size" ? b[name] - a[name] : a[name] - b[name];
    if (Math.abs(difference) > 1e-7) return difference;
  }
  return 0;
}

function askedBy({ people, groups, teams, evenSizes = !!teams, allowUnplaced, tolerance = "min", worstCost }) {
  const anyone = (field) => people.some((person) => field in person);
  return [
    allowUnplaced && "unplaced",
    evenSizes && "largest-size",
    evenSizes && "smallest-size",
    (groups || anyone("group")) && tolerance === "min" && "tolerance",
    worstCost === "min" && "worst-cost",
    anyone("previous") && "moves",
    (anyone("costs") || anyone("unplacedCost")) && "cost",
  ].filter(Boolean);
}

/** For each table of counts, worst cost and number of moves that can be reached, the least cost. */
function outcomes({ people, places, allowUnplaced, worstCost }, groups) {
  const ids = places.map(({ id }) => id);
  let states = [{ counts: ids.map(() => groups.map(() => 0)), unplaced: 0, worst: undefined, moves: 0, cost: 0 }];
  for (const { group, eligible = ids, costs, count = 1, unplacedCost = 0, previous } of people) {
    const options = eligible
      .map((place, choice) => ({ place, cost: costs?.[choice] ?? 0 }))
      .filter(({ cost }) => !(cost > worstCost));
    if (allowUnplaced) options.push({ cost: unplacedCost });
    for (let copy = 0; copy < count; copy++) {
      const next = new Map();
      for (const state of states) {
        for (const { place, cost } of options) {
          const grown = {
            counts: state.counts.map((own, v) =>
              ids[v] === place ? own.map((n, g) => n + Number(groups[g] === group)) : own,
            ),
            unplaced: state.unplaced + Number(!place),
            worst: place && worstCost === "min" ? Math.max(cost, state.worst ?? cost) : state.worst,
            moves: state.moves + Number(previous !== undefined && previous !== place),
            cost: state.cost + cost,
          };
          const key = `${grown.counts} ${grown.worst} ${grown.moves}`;
          if (!(next.get(key)?.cost <= grown.cost)) next.set(key, grown);
        }
      }
      states = [...next.values()];
    }
  }
  return states;
}

function judgePlaces({ places, limits = [], measure = "max-min", tolerance }, groups, totals, counts) {
  const keeps = (n, { min = 0, max = Infinity, orNone = false }) => n <= max && (n >= min || (orNone && n === 0));
  const open = places
    .map((place, v) => ({ ...place, own: counts[v], size: sum(counts[v]) }))
    .filter(({ optional, size }) => !optional || size > 0);
  let largestGap = 0;
  for (const { own, size, minSize, capacity, quotas = {}, tolerance: ownTolerance } of open) {
    const gap = groups[0] === undefined ? 0 : gapOf(measure, own, totals);
    if (ownTolerance === undefined) largestGap = Math.max(largestGap, gap);
    if (gap > (ownTolerance ?? tolerance) || !keeps(size, { min: minSize, max: capacity })) return undefined;
    if (!Object.entries(quotas).every(([group, quota]) => keeps(own[groups.indexOf(group)], quota))) return undefined;
  }
  for (const limit of limits) {
    const sizes = open.filter(({ id }) => limit.places?.includes(id) ?? true).map(({ size }) => size);
    if (!(limit.pooled ? [sum(sizes)] : sizes).every((size) => keeps(size, limit))) return undefined;
  }
  const sizes = open.map(({ size }) => size);
  return {
    tolerance: largestGap,
    "largest-size": Math.max(0, ...sizes),
    "smallest-size": sizes.length > 0 ? Math.min(...sizes) : 0,
  };
}
