/** The search that rules on attributes and ties need: person by person, since counts per group do not settle them. */
import { gapOf } from "../../../solver/verify/gap.js";

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
export const keeps = (n, { min = 0, max = Infinity, orNone = false }) => n <= max && (n >= min || (orNone && n === 0));

const heldBy = (person, name) => (name === "group" ? person.group : person.attributes?.[name]) ?? undefined;
export const isOf = (person, who = {}) =>
  Object.entries(who).every(
    ([name, value]) => heldBy(person, name) !== undefined && `${heldBy(person, name)}` === `${value}`,
  );

export const hasTallies = ({ balance, together, apart, limits = [], people }) =>
  balance || together || apart || limits.some(({ who }) => who) || people.some(({ friends }) => friends);

/** An option without a place is to stay unplaced. */
export function optionsOf({ eligible, costs, unplacedCost = 0, mustBePlaced }, { places, allowUnplaced, worstCost }) {
  const placed = (eligible ?? places.map(({ id }) => id))
    .map((place, choice) => ({ place, cost: costs?.[choice] ?? 0 }))
    .filter(({ cost }) => !(cost > worstCost));
  return allowUnplaced && !mustBePlaced ? [...placed, { cost: unplacedCost }] : placed;
}

/** All that keep the rules on attributes and ties, each with its counts per place and group, and its people's objectives. */
export function* everySeating(instance, groups) {
  const { places, together = [], apart = [], balance = [], limits = [] } = instance;
  const heads = instance.people.flatMap((person) => Array(person.count ?? 1).fill(person));
  const headOf = (id) => heads.findIndex((person) => person.id === id);
  const options = heads.map((person) =>
    optionsOf(person, instance).map((option) => ({ ...option, at: places.findIndex(({ id }) => id === option.place) })),
  );
  const earlier = (sets) =>
    heads.map(({ id }, head) =>
      sets.flatMap((set) => (set.includes(id) ? set.map(headOf) : [])).filter((other) => other < head),
    );
  const [mates, rivals] = [earlier(together), earlier(apart)];
  const friends = heads.map(({ friends = [] }) => friends.map(headOf));
  const rules = [
    ...limits.filter(({ who }) => who).map((limit) => limitRule(limit, heads, places)),
    ...balance.map((entry) => balanceRule(entry, heads)),
  ];

  /** Per head, the option taken; and per place, its heads as bits. */
  const taken = [];
  const members = places.map(() => 0);
  const outcome = () => {
    const found = { unplaced: 0, worst: undefined, moves: 0, cost: 0, friendless: 0 };
    if (!rules.every((rule) => rule(members, found))) return undefined;
    found.counts = places.map(() => groups.map(() => 0));
    for (const [head, { place, at, cost }] of taken.entries()) {
      const { group, previous = place } = heads[head];
      found.cost += cost;
      found.moves += Number(previous !== place);
      found.unplaced += Number(at < 0);
      if (at < 0) continue;
      found.counts[at][groups.indexOf(group)]++;
      found.worst = Math.max(cost, found.worst ?? cost);
      found.friendless += Number(friends[head].length > 0 && friends[head].every((other) => taken[other].at !== at));
    }
    return found;
  };
  function* seatFrom(head) {
    if (head === heads.length) {
      const found = outcome();
      if (found) yield found;
      return;
    }
    for (const option of options[head]) {
      const { at } = option;
      const isThere = (other) => taken[other].at === at;
      if (!mates[head].every(isThere) || (at >= 0 && rivals[head].some(isThere))) continue;
      taken[head] = option;
      if (at >= 0) members[at] ^= 1 << head;
      yield* seatFrom(head + 1);
      if (at >= 0) members[at] ^= 1 << head;
    }
  }
  if (heads.length > 30) throw new Error("too many people to try every seating");
  yield* seatFrom(0);
}

/** Asks `judge` once about each set of heads, which is given as bits. */
function bySet(heads, judge) {
  const known = new Map();
  return (bits) => known.get(bits) ?? known.set(bits, judge(heads.filter((_, head) => bits & (1 << head)))).get(bits);
}

function limitRule(limit, heads, places) {
  const selected = bySet(heads, (some) => some.filter((person) => isOf(person, limit.who)).length);
  const covered = [...places.keys()].filter((at) => limit.places?.includes(places[at].id) ?? true);
  return (members) =>
    limit.pooled
      ? keeps(sum(covered.map((at) => selected(members[at]))), limit)
      : covered.every((at) => (places[at].optional && members[at] === 0) || keeps(selected(members[at]), limit));
}

function balanceRule({ attribute, measure = "proportional", tolerance = "min" }, heads) {
  const valuesIn = (some) => some.map((person) => heldBy(person, attribute)).filter((value) => value !== undefined);
  const { gapIn, rounded } = measure === "mean" ? byMean(valuesIn(heads)) : byCounts(valuesIn(heads), measure);
  const gapAt = bySet(heads, (some) => gapIn(valuesIn(some)));
  const name = `tolerance:${attribute}`;
  return (members, found) => {
    const widest = Math.max(0, ...members.map(gapAt));
    found[name] = rounded(widest);
    return tolerance === "min" || widest <= tolerance;
  };
}

function byCounts(everyones, measure) {
  const names = [...new Set(everyones.map(String))];
  const countsIn = (values) => names.map((name) => values.filter((value) => `${value}` === name).length);
  return { gapIn: (values) => gapOf(measure, countsIn(values), countsIn(everyones)), rounded: (gap) => gap };
}

function byMean(everyones) {
  const mean = (values) => sum(values) / values.length;
  const centre = mean(everyones);
  const deviation = Math.sqrt(mean(everyones.map((value) => (value - centre) ** 2)));
  const step = new Set(everyones).size > 1 ? 10 ** (Math.floor(Math.log10(deviation) + 1e-9) - 1) : 1;
  return {
    gapIn: (values) => (values.length > 0 ? Math.abs(mean(values) - centre) - 1e-6 * step : 0),
    rounded: (gap) => Number((step * Math.max(1, Math.ceil(gap / step))).toPrecision(12)),
  };
}
