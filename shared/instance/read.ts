import { InputError, type Issue, issueAt } from "../errors.js";
import { LIMITS } from "../limits.js";
import { checkAttributes, readBalance } from "./attributes.js";
import { type CompactInstance, needsTallies, SHARED_TOLERANCE } from "./compact.js";
import { type Numbering, numberNames, type Report } from "./numbering.js";
import { readPeople } from "./people.js";
import { readLimits } from "./place-limits.js";
import type { Place, PlacedInstance } from "./schema.js";
import { Selections } from "./selections.js";
import { checkShape, refuseOver } from "./shape.js";

/** A valid instance in both forms. `instance` shares its rows with the input. */
export interface CheckedInstance {
  instance: PlacedInstance;
  compact: CompactInstance;
  groups: string[];
  /** Per entry of `balance`, the names of its values. */
  values: string[][];
}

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
  const hasGroups = groups.size > 0 || instance.groups !== undefined;
  const groupCount = hasGroups ? groups.size : 1;
  refuseOver(LIMITS.cells, instance.places.length * groupCount, "places", "places × groups");
  const rules = readPlaces(instance.places, groups, groupCount, report);
  const attributes = checkAttributes(instance, report);
  const selections = new Selections(instance, attributes, report);
  const limits = readLimits(instance.limits ?? [], places, selections, report);
  const { balance, values } = readBalance(instance, attributes, report);
  if (issues.length > 0) throw new InputError("invalid_instance", issues);

  const compact: CompactInstance = {
    measure: (hasGroups && instance.measure) || "max-min",
    tolerance: instance.tolerance ?? "min",
    evenSizes: instance.evenSizes ?? instance.teams !== undefined,
    allowUnplaced: instance.allowUnplaced ?? false,
    worstCost: instance.worstCost ?? Infinity,
    hasGroups,
    groupCount,
    placeCount: places.size,
    personCount: instance.people.length,
    ...people,
    ...rules,
    limits,
    balance,
    selections: selections.lists,
  };
  if (needsTallies(compact)) refuseTooManyTallies(compact);
  return { instance, compact, groups: [...groups.keys()], values };
}

export function refuseTooManyTallies({ count, placeCount, groupCount, balance, selections }: CompactInstance): void {
  const headcount = count.reduce((sum, people) => sum + people, 0);
  const who = "people, with their counts added up, beside rules on attributes or ties,";
  refuseOver(LIMITS.talliedHeadcount, headcount, "people", who);
  const counted = balance.reduce((sum, { valueCount }) => sum + valueCount, groupCount + selections.length);
  refuseOver(LIMITS.cells, placeCount * counted, "places", "places × (groups + balanced values + values of who)");
}

type PlaceArrays = Pick<
  CompactInstance,
  "placeTolerance" | "minSize" | "capacity" | "quotaMin" | "quotaMax" | "optional"
>;

function readPlaces(places: Place[], groups: Numbering, groupCount: number, report: Report): PlaceArrays {
  const arrays: PlaceArrays = {
    placeTolerance: new Float64Array(places.length),
    minSize: new Float64Array(places.length),
    capacity: new Float64Array(places.length),
    quotaMin: new Float64Array(places.length * groupCount),
    quotaMax: new Float64Array(places.length * groupCount).fill(Infinity),
    optional: Uint8Array.from(places, ({ optional }) => (optional ? 1 : 0)),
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
      arrays.quotaMin[v * groupCount + group] = min;
      arrays.quotaMax[v * groupCount + group] = max;
    }
  }
  return arrays;
}
