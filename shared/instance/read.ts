import { InputError, type Issue, issueAt } from "../errors.js";
import { LIMITS } from "../limits.js";
import { type CompactInstance, SHARED_TOLERANCE } from "./compact.js";
import { NameIndex } from "./name-index.js";
import type { Instance, Person, Place } from "./schema.js";
import { checkShape, refuseOver } from "./shape.js";

/** A valid instance in both forms. `instance` shares its rows with the input. */
export interface CheckedInstance {
  instance: Instance;
  compact: CompactInstance;
  groups: string[];
}

type Report = (path: PropertyKey[], message: string, value?: unknown) => void;
type Numbering = Map<string, number>;

const text = (name: string | number): string => (typeof name === "string" ? name : String(name));

/** Validates an instance and numbers its names. Throws an `InputError` with every issue found, up to the limit. */
export function readInstance(input: unknown): CheckedInstance {
  const issues: Issue[] = [];
  const report: Report = (path, message, value) => {
    if (issues.push(issueAt(path, message, value)) >= LIMITS.issues) throw new InputError("invalid_instance", issues);
  };
  const instance = checkShape(input, issues);
  const places = numberNames(
    instance.places.map(({ id }) => id),
    report,
    (index) => ["places", index, "id"],
  );
  const groups = numberNames(instance.groups ?? [], report, (index) => ["groups", index]);
  const people = readPeople(instance, places, groups, report);
  refuseOver(LIMITS.cells, instance.places.length * groups.size, "places", "places × groups");
  const rules = readPlaces(instance.places, groups, report);
  if (issues.length > 0) throw new InputError("invalid_instance", issues);

  const compact: CompactInstance = {
    measure: instance.measure ?? "max-min",
    tolerance: instance.tolerance ?? "min",
    groupCount: groups.size,
    placeCount: places.size,
    personCount: instance.people.length,
    ...people,
    ...rules,
  };
  return { instance, compact, groups: [...groups.keys()] };
}

function numberNames(names: (string | number)[], report: Report, pathOf: (index: number) => PropertyKey[]): Numbering {
  const numbering: Numbering = new Map();
  for (const [index, name] of names.entries()) {
    if (numbering.has(text(name))) report(pathOf(index), "is repeated", name);
    else numbering.set(text(name), numbering.size);
  }
  return numbering;
}

type PeopleArrays = Pick<CompactInstance, "group" | "count" | "start" | "anywhere" | "pairPlace" | "pairCost">;

/** Adds to `groups` as it meets them, unless the instance declares its groups. */
function readPeople(instance: Instance, places: Numbering, groups: Numbering, report: Report): PeopleArrays {
  const { people } = instance;
  const arrays = allocate(people);
  const { group, count, start, anywhere, pairPlace, pairCost } = arrays;
  const ids = new NameIndex(people.length);
  const lastListedBy = new Int32Array(places.size).fill(-1);

  for (let p = 0; p < people.length; p++) {
    const person = people[p];
    if (ids.add(text(person.id)) >= 0) report(["people", p, "id"], "is repeated", person.id);

    const known = groups.get(text(person.group));
    group[p] = known ?? groups.size;
    if (known === undefined) {
      if (instance.groups) report(["people", p, "group"], "is not one of the declared groups", person.group);
      else groups.set(text(person.group), groups.size);
    }
    count[p] = person.count ?? 1;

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
  return arrays;
}

/** The solver's thread reads such memory without a copy. */
const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);

function allocate(people: Person[]): PeopleArrays {
  const start = new Int32Array(shared(4 * (people.length + 1)));
  let pairs = 0;
  let headcount = 0;
  let priced = false;
  for (let p = 0; p < people.length; p++) {
    const { eligible, costs, count = 1 } = people[p];
    pairs += (eligible ?? costs)?.length ?? 0;
    start[p + 1] = pairs;
    headcount += count;
    priced ||= costs !== undefined;
  }
  refuseOver(LIMITS.pairs, pairs, "people", "eligible pairs");
  refuseOver(LIMITS.headcount, headcount, "people", "people, with their counts added up,");
  return {
    group: new Int32Array(shared(4 * people.length)),
    count: new Float64Array(shared(8 * people.length)),
    start,
    anywhere: new Uint8Array(shared(people.length)),
    pairPlace: new Int32Array(shared(4 * pairs)),
    pairCost: priced ? new Float64Array(shared(8 * pairs)) : undefined,
  };
}

type PlaceArrays = Pick<CompactInstance, "placeTolerance" | "minSize" | "capacity" | "quotaMin" | "quotaMax">;

function readPlaces(places: Place[], groups: Numbering, report: Report): PlaceArrays {
  const arrays: PlaceArrays = {
    placeTolerance: new Float64Array(places.length),
    minSize: new Float64Array(places.length),
    capacity: new Float64Array(places.length),
    quotaMin: new Float64Array(places.length * groups.size),
    quotaMax: new Float64Array(places.length * groups.size).fill(Infinity),
  };
  for (let v = 0; v < places.length; v++) {
    const { tolerance = SHARED_TOLERANCE, minSize = 0, capacity = Infinity, quotas } = places[v];
    if (minSize > capacity) report(["places", v, "minSize"], `is more than the capacity of ${capacity}`, minSize);
    arrays.placeTolerance[v] = tolerance;
    arrays.minSize[v] = minSize;
    arrays.capacity[v] = capacity;
    if (!quotas) continue;
    for (const [name, quota] of Object.entries(quotas)) {
      const { min = 0, max = Infinity } = quota ?? {};
      const group = groups.get(name);
      if (min > max) report(["places", v, "quotas", name, "min"], `is more than the quota's max of ${max}`, min);
      if (group === undefined) {
        report(["places", v, "quotas", name], "is not a group of this instance", name);
        continue;
      }
      arrays.quotaMin[v * groups.size + group] = min;
      arrays.quotaMax[v * groups.size + group] = max;
    }
  }
  return arrays;
}
