import { InputError } from "../../shared/errors.js";
import type { Instance } from "../../shared/instance/schema.js";
import { type Options, readOptions } from "../../shared/options.js";
import type { Result, StopReason } from "../../shared/result.js";
import type { Pin } from "../../shared/source.js";
import type { Question, WhyNot } from "../../shared/why-not.js";
import { assertVerified } from "../judge.js";
import { compareValues } from "../ranking.js";
import type { SolveOptions } from "../solve.js";
import { now } from "../thread/protocol.js";
import { effectsOf } from "./effects.js";
import { type Finding, messageOf } from "./message.js";
import { type Case, readCase } from "./question.js";
import { type Search, search } from "./search.js";
import { beforeMoves, type Way, Ways } from "./ways.js";

/** Where a rule has already answered, what it would take to overrule it is not worth a long wait. */
const BY_HAND_SECONDS = 5;
/** Where people may go anywhere, a solve with previous places has a pair for each two places: over a million here. */
const MANY_PLACES = 1000;
const LEAST_SECONDS = 0.001;

/** The seed and the gap are by default the result's own. */
export interface WhyNotOptions
  extends Omit<Options, "algorithm" | "tradeoff">,
    Pick<SolveOptions, "signal" | "onProgress"> {
  /** The choices that pinned people had before, as in the `source` of a reading or a revision. */
  pins?: Pin[];
}

export interface Answer {
  whyNot: WhyNot;
  stopReason: StopReason;
  /** Of the solve, if there was one. */
  steps: Result["steps"];
}

/**
 * Why a person does not have a place in an allocation: the rule that forbids it, or what it would take. `result` needs
 * only `assignments`. The time limit counts from the call. Bad input rejects with an `InputError`.
 */
export async function whyNot(
  instance: Instance,
  result: unknown,
  question: Question,
  options?: WhyNotOptions,
): Promise<WhyNot> {
  return (await answer(instance, result, question, options)).whyNot;
}

export async function answer(
  instance: Instance,
  result: unknown,
  question: Question,
  { pins, signal, onProgress, ...given }: WhyNotOptions = {},
): Promise<Answer> {
  const started = now();
  const options = readOptions(given);
  const asked = readCase(instance, result, question, pins);
  const { worstCost } = asked.checked.instance;
  if (asked.from === asked.place || (typeof worstCost === "number" && asked.cost > worstCost))
    return answerOf(asked, { stopReason: "finished" });

  const ways = new Ways(asked);
  const simple = simpleWay(asked, ways);
  if (simple) return answerOf(asked, findingOf(asked, ways, simple, undefined, "finished"));

  const { seed, relativeGap } = asked.given.claims;
  const left = Math.max(LEAST_SECONDS, options.timeLimitSeconds - (now() - started) / 1000);
  const found = await search(asked, {
    timeLimitSeconds: asked.ban ? Math.min(left, BY_HAND_SECONDS) : left,
    stallSeconds: options.stallSeconds,
    seed: given.seed ?? (Number.isSafeInteger(seed) ? (seed as number) : undefined),
    relativeGap: given.relativeGap ?? relativeGap,
    signal,
    onProgress,
  }).catch(unlessTooLarge);
  const stopReason = found?.result.stopReason ?? "memory-limit";
  return answerOf(asked, findingOf(asked, ways, bestWay(ways, found), found, stopReason), found);
}

/** One that no solve would better. */
function simpleWay({ ban, checked: { compact } }: Case, ways: Ways): Way | undefined {
  const anyoneWaits = Boolean(ways.present.unplaced?.length);
  // By hand, the seat that the person leaves may go to somebody who has none.
  if (ways.losesNothing(ways.alone)) return ban && anyoneWaits ? undefined : ways.alone;
  const isSlow = compact.placeCount > MANY_PLACES && compact.anywhere.includes(1);
  return isSlow && !compact.pairCost && !anyoneWaits ? ways.swaps().find((swap) => ways.losesNothing(swap)) : undefined;
}

/** Previous places part those who may go anywhere into kinds, which can be more than an instance may have. */
function unlessTooLarge(error: unknown): undefined {
  if (!(error instanceof InputError && error.code === "limit_exceeded")) throw error;
}

/** Simple ways compete where the solve was cut short, or has moved people to do better than the given allocation. */
function bestWay(ways: Ways, found: Search | undefined): Way | undefined {
  if (found?.result.status === "infeasible") return undefined;
  const solved = found?.moved && ways.with(found.moved);
  if (!solved) return ways.best([ways.alone, ...ways.swaps()]);
  assertVerified("allocation", solved.check.faults);
  const improves = compareValues(beforeMoves(solved.check.objectives), beforeMoves(ways.present.objectives)) < 0;
  return found.result.status === "optimal" && !improves ? solved : ways.best([solved, ways.alone, ...ways.swaps()]);
}

function findingOf(
  asked: Case,
  ways: Ways,
  way: Way | undefined,
  found: Search | undefined,
  stopReason: StopReason,
): Finding {
  const finding = { ways, explanation: found?.result.explanation, stopReason };
  if (!way) return finding;
  const { objectives = [] } = found?.result ?? {};
  const isAsSolved =
    objectives.length > 0 && compareValues(beforeMoves(way.check.objectives), beforeMoves(objectives)) === 0;
  // The solve counts the person's own move too.
  const fewest = (objectives.find(({ name }) => name === "moves")?.bound ?? 0) - Number(asked.from !== undefined);
  // With one move the way has beaten `alone`, which is the only one with none unless somebody waits for a place.
  const proven =
    way.moves === 0 || (way.moves === 1 && !ways.present.unplaced?.length) || (isAsSolved && way.moves <= fewest);
  if (asked.ban && !proven && stopReason !== "finished") return finding;

  const effects = effectsOf(asked, ways.present, way);
  const upToDeciding = beforeMoves(objectives).findIndex(({ name }) => name === effects.deciding?.name) + 1;
  const isUnavoidable =
    isAsSolved && upToDeciding > 0 && objectives.slice(0, upToDeciding).every(({ value, bound }) => value === bound);
  return { ...finding, best: { way, effects, proven, isUnavoidable } };
}

function answerOf(asked: Case, finding: Finding, found?: Search): Answer {
  const { person, place, from, ban } = asked;
  const { best, explanation, stopReason } = finding;
  const bySearch = best ? "possible" : explanation ? "impossible" : "unknown";
  const verdict = from === place ? "already-there" : ban ? "not-allowed" : bySearch;
  const whyNot: WhyNot = {
    person,
    place,
    ...(from !== undefined && { from }),
    verdict,
    message: messageOf(asked, finding),
    ...(best && { moved: best.way.moved, effects: best.effects.all, proven: best.proven }),
    ...(explanation && { explanation }),
  };
  return { whyNot, stopReason, steps: found?.result.steps ?? [] };
}
