/** How much work a task may be, judged before it is done. A few bytes can ask for a great deal. */
import { InputError } from "../../shared/errors.js";
import type { Instance } from "../../shared/instance/schema.js";
import { isObject, rowsOf } from "../../shared/instance/unchecked.js";
import { isMultipart, readJson } from "./body.js";
import type { Task } from "./tasks.js";

/** Up to this, a task takes about as long as handing it over would. */
export const INLINE_BYTES = 64 * 1024;
/** Steps of about 0.2 µs. */
const INLINE_STEPS = 50_000;
/** Of a job, a place, any value of JSON that may be wrong, a comparison of two names, and a byte that is compared. */
const STEPS = { job: 500, place: 5, value: 8, likeness: 10, byte: 0.05 };
const COMMA = 0x2c;

/** Whether the bytes are, or become, tables, which take far more memory than as much JSON. */
export function isDense(task: Task): boolean {
  return task.kind === "export" ? task.format === "xlsx" : task.kind === "preview" || isMultipart(task.contentType);
}

/** Whether a task on at most `INLINE_BYTES` is sure to take no more than some tens of milliseconds. */
export function isQuick(task: Task, bytes: Uint8Array): boolean {
  if (isDense(task) || task.kind === "validate" || "job" in task) return false;
  // The one repeats a place's name for every value, and the other has a cell for every person and attribute.
  if (task.kind === "export") return task.table !== "balance" && task.table !== "people";
  try {
    const body = readJson(bytes, "the body");
    const jobs = task.kind === "batch" && isObject(body) && "jobs" in body ? body.jobs : [body];
    const steps = rowsOf(jobs as { instance: Instance }[]).map(({ instance }) => stepsToCheck(instance, bytes.length));
    const values = bytes.reduce((count, byte) => count + Number(byte === COMMA), 0);
    return steps.reduce((sum, own) => sum + own, STEPS.value * values) <= INLINE_STEPS;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** The products that checking an instance goes through. The instance may be wrong in any way. */
function stepsToCheck(instance: Instance, bodyBytes: number): number {
  if (!isObject(instance)) return STEPS.job;
  const lengthOf = (list: unknown): number => (Array.isArray(list) ? list.length : 0);
  const people = rowsOf(instance.people);
  const places = Math.max(lengthOf(instance.places), teamsAskedFor(instance));
  const groups = lengthOf(instance.groups) + new Set(people.map(({ group }) => group)).size;
  const values = rowsOf(instance.balance).map(({ attribute, measure }) =>
    measure === "mean" || typeof attribute !== "string"
      ? 0
      : new Set(people.map(({ attributes }) => attributes?.[attribute])).size,
  );
  const conditions = rowsOf(instance.limits).reduce(
    (sum, { who }) => sum + (isObject(who) ? Object.keys(who).length : 0),
    0,
  );
  const likenesses = [groups, ...values].reduce((sum, names) => sum + names ** 2, conditions * people.length);
  const passes = values.length * people.length + places * (STEPS.place + groups + lengthOf(instance.limits));
  return STEPS.job + passes + STEPS.likeness * likenesses + STEPS.byte * conditions * bodyBytes;
}

/** Of an instance that is yet to be checked. */
export function teamsAskedFor(instance: Instance): number {
  if (!isObject(instance) || !isObject(instance.teams)) return 0;
  const positive = (given: unknown, otherwise: number): number =>
    typeof given === "number" && given > 0 ? given : otherwise;
  const headcount = rowsOf(instance.people).reduce((sum, { count }) => sum + positive(count, 1), 0);
  return positive(instance.teams.count, Math.ceil(headcount / positive(instance.teams.size, Infinity)));
}
