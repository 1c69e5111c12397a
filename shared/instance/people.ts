import { LIMITS } from "../limits.js";
import { type CompactInstance, GONE, kindsOfAnywhere, NO_PREVIOUS } from "./compact.js";
import { NameIndex } from "./name-index.js";
import { type Numbering, type Report, text } from "./numbering.js";
import type { PlacedInstance } from "./schema.js";
import { isStandIn, refuseOver } from "./shape.js";
import { readTies } from "./ties.js";

type PeopleArrays = Pick<
  CompactInstance,
  "group" | "count" | "start" | "anywhere" | "pairPlace" | "pairCost" | "unplacedCost" | "previous" | "mustBePlaced"
>;
type Ties = ReturnType<typeof readTies>;

/** Adds to `groups` as it meets them, unless the instance declares its groups. */
export function readPeople(
  instance: PlacedInstance,
  places: Numbering,
  groups: Numbering,
  report: Report,
): PeopleArrays & Ties {
  const { people } = instance;
  const arrays = allocate(instance);
  const { group, count, start, anywhere, pairPlace, pairCost, unplacedCost, previous, mustBePlaced } = arrays;
  const ids = new NameIndex(people.length);
  const numbered = new Int32Array(people.length);
  const lastListedBy = new Int32Array(places.size).fill(-1);
  const isGrouped = instance.groups !== undefined || people.some((person) => person.group !== undefined);

  for (let p = 0; p < people.length; p++) {
    const person = people[p];
    if (ids.add(text(person.id)) >= 0) report(["people", p, "id"], "is repeated", person.id);
    else numbered[ids.names.length - 1] = p;

    if (person.group !== undefined) {
      const known = groups.get(text(person.group));
      group[p] = known ?? groups.size;
      if (known === undefined) {
        if (instance.groups) report(["people", p, "group"], "is not one of the declared groups", person.group);
        else groups.set(text(person.group), groups.size);
      }
    } else if (isGrouped && !isStandIn(person))
      report(["people", p, "group"], "is required: everyone has a group, or nobody has");
    count[p] = person.count ?? 1;

    if (unplacedCost && person.unplacedCost !== undefined) {
      unplacedCost[p] = person.unplacedCost;
      if (!instance.allowUnplaced) report(["people", p, "unplacedCost"], "needs allowUnplaced", person.unplacedCost);
    }
    if (previous)
      previous[p] = person.previous === undefined ? NO_PREVIOUS : (places.get(text(person.previous)) ?? GONE);
    if (mustBePlaced && person.mustBePlaced) mustBePlaced[p] = 1;

    const { eligible, costs } = person;
    const first = start[p];
    const length = start[p + 1] - first;
    if (!eligible && !costs) anywhere[p] = 1;
    for (let i = 0; i < length; i++) {
      const place = eligible ? places.get(text(eligible[i])) : i;
      if (place === undefined) {
        report(["people", p, "eligible", i], "is not the id of a place", eligible?.[i]);
        continue;
      }
      if (lastListedBy[place] === p) report(["people", p, "eligible", i], "is listed twice", eligible?.[i]);
      lastListedBy[place] = p;
      pairPlace[first + i] = place;
      if (pairCost && costs) pairCost[first + i] = costs[i];
    }
    const expected = eligible?.length ?? instance.places.length;
    if (costs && costs.length !== expected) {
      report(["people", p, "costs"], `expected ${expected} costs, one per ${eligible ? "eligible " : ""}place`, costs);
    }
  }
  if (unplacedCost || previous || mustBePlaced) refuseTooManyKinds(arrays, places.size);
  return { ...arrays, ...readTies(instance, (id) => numbered[ids.find(id)] ?? -1, report) };
}

/** The solver's thread reads such memory without a copy. */
const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);

function allocate({ people }: PlacedInstance): PeopleArrays {
  const start = new Int32Array(shared(4 * (people.length + 1)));
  let pairs = 0;
  let headcount = 0;
  let anyCosts = false;
  let anyUnplacedCost = false;
  let anyPrevious = false;
  let anyMustBePlaced = false;
  for (let p = 0; p < people.length; p++) {
    const { eligible, costs, count = 1, unplacedCost, previous, mustBePlaced } = people[p];
    pairs += (eligible ?? costs)?.length ?? 0;
    start[p + 1] = pairs;
    headcount += count;
    anyCosts ||= costs !== undefined;
    anyUnplacedCost ||= unplacedCost !== undefined;
    anyPrevious ||= previous !== undefined;
    anyMustBePlaced ||= mustBePlaced === true;
  }
  refuseOver(LIMITS.pairs, pairs, "people", "eligible pairs");
  refuseOver(LIMITS.headcount, headcount, "people", "people, with their counts added up,");
  return {
    group: new Int32Array(shared(4 * people.length)),
    count: new Float64Array(shared(8 * people.length)),
    start,
    anywhere: new Uint8Array(shared(people.length)),
    pairPlace: new Int32Array(shared(4 * pairs)),
    pairCost: anyCosts || anyUnplacedCost ? new Float64Array(shared(8 * pairs)) : undefined,
    unplacedCost: anyUnplacedCost ? new Float64Array(shared(8 * people.length)) : undefined,
    previous: anyPrevious ? new Int32Array(shared(4 * people.length)) : undefined,
    mustBePlaced: anyMustBePlaced ? new Uint8Array(shared(people.length)) : undefined,
  };
}

/** Those who may go anywhere have no pairs in the input, but the solver needs one for each kind of them and each place. */
function refuseTooManyKinds(arrays: PeopleArrays, placeCount: number): void {
  const pairs = arrays.pairPlace.length + kindsOfAnywhere(arrays).kindCount * placeCount;
  const what = "eligible pairs, counting every place for each group, previous place and unplacedCost without a list,";
  refuseOver(LIMITS.pairs, pairs, "people", what);
}
