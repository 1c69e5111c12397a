/** The result of a job that has a question. */
import type { Instance } from "../../shared/instance/schema.js";
import type { Result } from "../../shared/result.js";
import type { Source } from "../../shared/source.js";
import { type Question, statusOf } from "../../shared/why-not.js";
import { headcount } from "../../shared/wording/numbers.js";
import type { SolveOptions } from "../../solver/solve.js";
import { answer } from "../../solver/why-not/why-not.js";

/** Each attempt searches afresh. An earlier one's answer is `saved`, and stands unless this one gets as far. */
export async function answerQuestion(
  instance: Instance,
  { pins, result }: Source,
  question: Question,
  { onBest: _, ...options }: SolveOptions,
  saved: Result | undefined,
): Promise<Result> {
  const { whyNot, stopReason, steps } = await answer(instance, result, question, { ...options, pins });
  const { measure, structure } = result as Result;
  const own: Result = { status: statusOf(whyNot), stopReason, measure, seed: options.seed, whyNot, structure, steps };
  return saved && stopReason !== "finished" && effortOf(saved) < effortOf(own) ? { ...saved, stopReason } : own;
}

/** The people that its way moves; or none, if it rules all out. */
function effortOf({ whyNot }: Result): number {
  return whyNot?.moved || whyNot?.explanation ? headcount(whyNot.moved) : Infinity;
}
