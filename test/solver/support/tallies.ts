import { withPlaces } from "../../../shared/instance/teams.js";
import { verify } from "../../../solver/verify/verify.js";
import { dice, times } from "./dice.js";
import { isOf, optionsOf, sum } from "./every-seating.js";
import { mixedRules } from "./rules.js";

/** At scale 1, there are no more ways than this to seat everyone. */
const MOST_SEATINGS = 7000;

const plain = (instance) => JSON.parse(JSON.stringify(instance));

/**
 * An instance of `mixedRules` with rules on attributes and ties mixed in, always at least one. About two thirds have an
 * allocation, at any `scale`, since bounds are widened to fit a hidden one. Only scale 1 suits exhaustive search.
 */
export function mixedTallies(seed, scale = 1) {
  const draw = dice(seed + 2 ** 40);
  const { oneIn } = draw;
  const instance = mixedRules(seed, scale);
  if (oneIn(5)) makeTeams(instance, draw, scale);
  if (instance.people.length === 0) instance.people.push({ id: "p0", group: instance.groups?.[0] });
  openPlaces(instance);
  addPeople(instance, draw, scale);
  const ids = withPlaces(instance).places.map(({ id }) => id);
  const part = ids.length > 1 && oneIn(4) ? splitInTwo(instance, ids, draw) : { people: instance.people };
  openPlaces(instance);
  addAttributes(part.people, draw);

  const hidden = hiddenAllocation(instance, draw);
  const isKept = draw.below(5) < 2;
  if (isKept || !oneIn(5)) fitSeats(instance, hidden);
  const kinds = draw.some([addBalance, addBalance, addLimits, addTogether, addApart, addFriends], 1 + draw.below(5));
  const placeOf = (id) => (isKept ? hidden.find(({ person }) => person === id)?.place : undefined);
  const singles = part.people.filter(({ count }) => !count);
  for (const add of kinds) add(instance, draw, { ...part, ids, singles, scale, placeOf });
  if (!hasAnyTally(instance)) addBalance(instance, draw, part);
  if (isKept) fitTallies(instance, hidden);
  return plain(instance);
}

const hasAnyTally = ({ balance, limits = [], people, together = [], apart = [] }) =>
  balance ||
  limits.some(({ who }) => who) ||
  people.some(({ friends }) => friends) ||
  [...together, ...apart].some((set) => set.length > 1);

/** Everyone may go anywhere, so the teams are alike. */
function makeTeams(instance, { oneIn, pick }, scale) {
  instance.places = undefined;
  instance.teams = oneIn(2) ? { count: pick(2, 2, 3) * scale } : { size: pick(3, 4) };
  instance.limits = instance.limits?.filter(({ places }) => !places);
  instance.people = instance.people.map(({ id, group, count }) => ({ id, group, count }));
}

function addPeople(instance, { below, pick }, scale) {
  const { people } = instance;
  const seatings = () => {
    const placed = withPlaces(instance);
    return people.reduce((ways, person) => ways * optionsOf(person, placed).length ** (person.count ?? 1), 1);
  };
  for (const wanted = (5 + below(4)) * scale; people.length < wanted; )
    people.push({ ...pick(...people), id: `p${people.length}`, count: undefined });
  while (scale === 1 && seatings() > MOST_SEATINGS) people.pop();
}

/** Leaves each person and limit the places of one half. Returns the first half, for the new rules. */
function splitInTwo(instance, ids, { oneIn }) {
  const halves = [0, 1].map((half) => ids.filter((_, index) => index % 2 === half));
  const people = instance.people.filter((person, index) => {
    const half = halves[Number(index > 0 && oneIn(3))];
    const { eligible = ids, costs } = person;
    const kept = eligible.filter((place) => half.includes(place));
    person.eligible = kept.length > 0 ? kept : half;
    person.costs = costs && person.eligible.map((place) => costs[eligible.indexOf(place)] ?? 0);
    return half === halves[0];
  });
  for (const [index, limit] of (instance.limits ?? []).entries()) limit.places = halves[index % 2];
  return { people, places: halves[0] };
}

/** The first person lacks none, so that any rule may name any. */
function addAttributes(people, { below, oneIn, pick }) {
  const [unit, offset] = [pick(1, 1, 10, 0.1, 0.25), pick(0, 0, 60, -3)];
  const values = {
    sex: () => pick("F", "M"),
    year: () => pick(1, "1", 2, 2, 3),
    score: () => offset + unit * below(8),
  };
  const lacked = Object.keys(values).filter(() => oneIn(3));
  for (const [index, person] of people.entries()) {
    const drawn = (name) => (index > 0 && lacked.includes(name) && oneIn(3) ? pick(undefined, null) : values[name]());
    person.attributes = Object.fromEntries(Object.keys(values).map((name) => [name, drawn(name)]));
  }
}

function addBalance(instance, { some, pick, below }, { people }) {
  const scores = people.flatMap(({ attributes }) => attributes.score ?? []);
  const range = Math.max(...scores) - Math.min(...scores);
  const entry = (attribute) =>
    attribute === "score"
      ? { attribute, measure: "mean", tolerance: pick(undefined, "min", (range * below(4)) / 8, range / 10) }
      : {
          attribute,
          measure: pick(undefined, "proportional", "max-min", "margin-of-victory"),
          tolerance: pick(undefined, "min", 0, 1, 1, 2),
        };
  instance.balance = some(["sex", "year", "score"], pick(1, 1, 2, 3)).map(entry);
}

function addLimits(instance, { below, oneIn, pick, some }, { people, places, ids, scale }) {
  const limit = (index) => {
    const { group, attributes } = pick(...people);
    const held = Object.entries({ sex: attributes.sex, year: attributes.year, group }).filter(([, value]) => value);
    const min = pick(undefined, undefined, 1, 1, 2, 2);
    const names = held.length > 0 ? some(held, pick(1, 1, 2)) : [["sex", "X"]];
    return {
      id: oneIn(3) ? `w${index}` : undefined,
      who: Object.fromEntries(names),
      places: oneIn(2) ? places : some(places ?? ids, pick(1, 2, 2, 3)),
      min,
      max: min && oneIn(2) ? undefined : (min ?? 0) + below(3),
      orNone: (min && oneIn(min === 2 ? 1.3 : 4)) || undefined,
      pooled: oneIn(3) || undefined,
    };
  };
  const limits = [...(instance.limits ?? []), ...times(1 + below(2 * scale), limit)];
  instance.limits = some(limits, limits.length);
}

/** Sets in which each two people `suit` each other. */
function setsOf({ below, pick, some }, { singles, scale }, suit) {
  const set = () => {
    const ids = [];
    for (const { id } of some(singles, singles.length)) if (ids.every((other) => suit(id, other))) ids.push(id);
    return ids.slice(0, pick(2, 2, 2, 3, 4));
  };
  return times(1 + below(3 * scale), set);
}

function addTogether(instance, draw, part) {
  instance.together = setsOf(draw, part, (a, b) => part.placeOf(a) === part.placeOf(b));
}

function addApart(instance, draw, part) {
  instance.apart = setsOf(draw, part, (a, b) => !part.placeOf(a) || part.placeOf(a) !== part.placeOf(b));
}

function addFriends(_, { below, oneIn, some }, { singles }) {
  for (const person of singles) {
    const others = singles.filter((other) => other !== person).map(({ id }) => id);
    if (!oneIn(4)) person.friends = some(others, below(4));
  }
}

/** Everyone gets an option, so that `no-place` does not hide the new rules. */
function openPlaces(instance) {
  const isStranded = (person) => optionsOf(person, withPlaces(instance)).length === 0;
  if (instance.people.some(isStranded)) instance.worstCost = undefined;
  for (const person of instance.people.filter(isStranded))
    Object.assign(person, { eligible: undefined, costs: undefined });
}

/** One assignment for each person of a row. */
function hiddenAllocation(instance, { pick }) {
  const placed = withPlaces(instance);
  return instance.people.flatMap((person) => {
    const seats = times(person.count ?? 1, () => ({
      person: person.id,
      place: pick(...optionsOf(person, placed)).place,
    }));
    return seats.filter(({ place }) => place);
  });
}

function widen(bounds, count, [min, max] = ["min", "max"]) {
  if (count < bounds[min] && !(bounds.orNone && count === 0)) bounds[min] = count;
  if (count > bounds[max]) bounds[max] = count;
}

const figuresOf = (instance, assignments) => verify(plain(instance), { assignments });

function fitSeats(instance, hidden) {
  const { places, tolerance } = figuresOf(instance, hidden);
  if (tolerance > instance.tolerance) instance.tolerance = tolerance;
  for (const [index, place] of (instance.places ?? []).entries()) {
    const { size, counts, gap, closed } = places[index];
    if (closed) continue;
    widen(place, size, ["minSize", "capacity"]);
    if (gap > place.tolerance) place.tolerance = gap;
    for (const [group, quota] of Object.entries(place.quotas ?? {})) widen(quota, counts[group]);
  }
  fitLimits(instance, hidden, places);
}

function fitTallies(instance, hidden) {
  const { places } = figuresOf(instance, hidden);
  for (const entry of instance.balance ?? []) {
    const widest = Math.max(...places.map(({ balance }) => balance[entry.attribute].gap));
    if (widest > entry.tolerance) entry.tolerance = widest;
  }
  fitLimits(instance, hidden, places);
}

function fitLimits({ limits = [], people }, hidden, places) {
  for (const limit of limits) {
    const selected = new Set(people.filter((person) => isOf(person, limit.who)).map(({ id }) => id));
    const counts = places
      .filter(({ id, closed }) => !closed && (limit.places?.includes(id) ?? true))
      .map(({ id }) => hidden.filter(({ person, place }) => place === id && selected.has(person)).length);
    for (const count of limit.pooled ? [sum(counts)] : counts) widen(limit, count);
  }
}
