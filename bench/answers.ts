/** Checks answers, each against its instance and against one another. */
import type { Instance } from "../shared/instance/schema.js";
import { readOptions } from "../shared/options.js";
import type { ObjectiveName, ObjectiveValue, Result } from "../shared/result.js";
import { verify } from "../solver/verify/verify.js";

export type Answer = Pick<Result, "status" | "objectives" | "assignments" | "explanation">;

/** Within this, the product and the general solvers alike say optimal. */
const RELATIVE_GAP = readOptions().relativeGap;
const ROUNDING = 1e-6;

export const hasMatching = (answer?: Answer): boolean => answer?.status === "optimal" || answer?.status === "feasible";
export const isFinished = (answer?: Answer): boolean => answer?.status === "optimal" || answer?.status === "infeasible";

/** 1 where less is better. */
const signOf = (name: ObjectiveName): number => (name === "smallest-size" ? -1 : 1);

/** How much worse `value` is than `other`, beyond rounding; negative if it is better. */
function excess(name: ObjectiveName, value: number, other: number): number {
  const rounding = name === "cost" ? ROUNDING * (1 + Math.abs(value)) : 0;
  return Math.abs(value - other) <= rounding ? 0 : signOf(name) * (value - other);
}

/** How far from the best a value may be, and yet be called optimal. */
function leeway(name: ObjectiveName, value: number): number {
  const gap = RELATIVE_GAP * Math.abs(value);
  return name === "cost" ? gap : Math.floor(gap);
}

/**
 * The faults of an answer, and all that is kept of it: its status, and what its allocation attains. An objective with
 * no stated bound gets the one that the status implies, which may be infinite.
 */
export function examine(instance: Instance, answer: Answer): { summary: Answer; faults: string[] } {
  const { status, explanation } = answer;
  const counted = explanation !== undefined && explanation.kind !== "exhaustive-search";
  if (!hasMatching(answer) && !counted) return { summary: { status }, faults: [] };
  const { faults, objectives: attained } = verify(instance, answer);
  const objectives = attained?.map(({ name, value }) => {
    const implied = value - signOf(name) * (status === "optimal" ? leeway(name, value) : Infinity);
    return { name, value, bound: answer.objectives?.find((stated) => stated.name === name)?.bound ?? implied };
  });
  return { summary: { status, objectives }, faults };
}

/** The objectives of one summary, each with the value that another, of the same instance, has for it. */
function sideBySide({ objectives = [] }: Answer, other: Answer): (ObjectiveValue & { rival: number })[] {
  return objectives.map((objective, index) => ({ ...objective, rival: other.objectives?.[index].value ?? NaN }));
}

/** What the summary `claim` says is proven and the summary `other` disproves. */
export function contradiction(claim: Answer, other: Answer): string | undefined {
  if (!hasMatching(other)) return undefined;
  if (claim.status === "infeasible") return "there is no allocation";
  for (const { name, value, bound, rival } of sideBySide(claim, other)) {
    if (excess(name, rival, bound) < 0) return `${name} can be no better than ${bound}`;
    // The later bounds hold only for allocations that are as good in this.
    if (excess(name, rival, value) > 0) break;
  }
  return undefined;
}

/** Of two summaries, by the first objective in which they differ. */
export function isWorse(answer: Answer, other: Answer | undefined): boolean {
  if (other?.status === "infeasible") return answer.status !== "infeasible";
  if (!other || !hasMatching(other)) return false;
  if (!hasMatching(answer)) return true;
  for (const { name, value, rival } of sideBySide(answer, other)) {
    const behind = excess(name, value, rival);
    if (behind !== 0) return behind > (name === "cost" ? leeway(name, value) : 0);
  }
  return false;
}

/** The distance from an objective's value to its bound: as it is, and as a fraction of the bound. */
export function gapOf({ name, value, bound }: ObjectiveValue): { distance: number; fraction: number } {
  const distance = Math.max(0, excess(name, value, bound));
  return { distance, fraction: distance === 0 || distance === Infinity ? distance : distance / Math.abs(bound) };
}
