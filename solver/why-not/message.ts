/** The answer in a few sentences. They may be read out in an appeal, so each says only what has been shown. */
import type { Explanation, StopReason } from "../../shared/result.js";
import type { Effect, Shift } from "../../shared/why-not.js";
import { count, headcount, plural } from "../../shared/wording/numbers.js";
import { series, shorten } from "../explain/wording.js";
import { type Effects, effectsOf, labelOf } from "./effects.js";
import { banSentences, breachSentence } from "./obstacle.js";
import type { Case } from "./question.js";
import { beforeMoves, type Way, type Ways } from "./ways.js";

const SHIFTS_NAMED = 4;
const REMEDIES_NAMED = 3;
const FIGURES_NAMED = 2;
const COUNTED = ["unplaced", "friendless", "moves", "first-choices"];

const STOPS: Record<StopReason, string> = {
  finished: "ended",
  "time-limit": "ran out of time",
  "memory-limit": "grew too large",
  stalled: "was given up",
  cancelled: "was stopped",
};

interface Best {
  way: Way;
  effects: Effects;
  /** No fewer moves would do. */
  proven: boolean;
  /** No way does better in the deciding objective, or in one before it. */
  isUnavoidable: boolean;
}

export interface Finding {
  /** Absent where no way was looked for. */
  ways?: Ways;
  best?: Best;
  explanation?: Explanation;
  stopReason: StopReason;
}

export function messageOf(asked: Case, finding: Finding): string {
  const { ban } = asked;
  const { ways, best, explanation, stopReason } = finding;
  const [person, place] = [asked.person, asked.place].map(shorten);
  const isCohort = asked.checked.compact.count[asked.row] > 1;
  if (asked.from === asked.place) return `${isCohort ? "Each of " : ""}${person} already has a place at ${place}.`;

  const sentences = ban ? banSentences(asked, ban) : ways ? obstacle(asked, ways, best) : [];
  if (ways && best) {
    const could = `${isCohort ? "One of " : ""}${person} could ${ban ? `be moved to ${place} by hand` : `have a place at ${place}`}`;
    sentences.push(
      `${could}${whoMoves(asked, best.way.moved)}.`,
      ...howFew(ways, best, stopReason),
      ...outcome(asked, best),
    );
  } else if (explanation) {
    const never = `No allocation that keeps the ${ban ? "other " : ""}rules has ${person} at ${place}, whoever else moves.`;
    sentences.push(never, `With ${person} there, ${explanation.message}.`, ...help(explanation));
  } else if (!ban)
    sentences.push(
      `Whether ${person} could have a place at ${place} if others moved is not known: the search ${STOPS[stopReason]} before it found a way or ruled one out.`,
    );
  return sentences.join(" ");
}

/** Why the person cannot simply be moved. */
function obstacle(asked: Case, ways: Ways, best: Best | undefined): string[] {
  const { alone, present } = ways;
  if (alone.check.faults.length > 0) return [breachSentence(asked, alone.check)];
  const { deciding } = effectsOf(asked, present, alone);
  if (!deciding?.worse || best?.way.moved.length === 0) return [];
  return [`If only ${shorten(asked.person)} moved, ${changes([deciding])}.`];
}

function whoMoves(asked: Case, moved: Shift[]): string {
  if (moved.length === 0) return ", with nobody else moved";
  const { people } = asked.checked.instance;
  const isCohort = (id: string): boolean => (people.find((own) => String(own.id) === id)?.count ?? 1) > 1;
  const describe = ({ person, from, to, count: some = 1 }: Shift): string => {
    const who = isCohort(person) ? `${count(some)} of ${shorten(person)}` : shorten(person);
    if (from === undefined) return `${who} came off the waiting list to ${shorten(to ?? "")}`;
    return to === undefined
      ? `${who} lost their place at ${shorten(from)}`
      : `${who} moved from ${shorten(from)} to ${shorten(to)}`;
  };
  if (moved.length <= SHIFTS_NAMED) return ` if ${series(moved.map(describe), "moves")}`;
  const left = headcount(moved.filter(({ to }) => to === undefined));
  const seated = headcount(moved.filter(({ from }) => from === undefined));
  const others = headcount(moved) - left - seated;
  const parts = [
    others > 0 && `${plural(others, "other person", "other people")} moved`,
    left > 0 && `${plural(left, "person", "people")} lost their place`,
    seated > 0 && `${plural(seated, "person", "people")} came off the waiting list`,
  ].filter((part) => part !== false);
  return ` if ${series(parts, "moves")}`;
}

function howFew({ present }: Ways, { way, proven }: Best, stopReason: StopReason): string[] {
  if (!proven)
    return [
      stopReason === "finished" ? "Fewer moves may do." : `The search ${STOPS[stopReason]}, so fewer moves may do.`,
    ];
  if (way.moves < 2) return [];
  const first = beforeMoves(present.objectives).map(({ name }) => subjectOf(name));
  const what = first.length > FIGURES_NAMED ? "something that the rules put first" : first.join(" or ");
  return [`It cannot be done with fewer moves${what && `, unless ${what} gets worse`}.`];
}

/** How the way compares with the given allocation, and what is known of that one. */
function outcome({ ban, given, checked }: Case, { effects, isUnavoidable }: Best): string[] {
  const { all, deciding, costIsRanks, passesOver } = effects;
  const { status, seed, objectives = [] } = given.claims;
  const isBest = status === "optimal";
  const notProven = !ban && !isBest ? ["The present allocation was not proven to be the best possible."] : [];
  // The cost is the least telling figure, so it is named only where nothing else says as much.
  const hasRank = all.some(({ name }) => name === "average-rank");
  const told = all.filter(({ name }) => name !== "cost" || !(passesOver || (costIsRanks && hasRank)));
  const [worse, better] = [true, false].map((wanted) => told.filter((effect) => effect.worse === wanted));

  if (!deciding) {
    const equal = ban
      ? "Otherwise the rules count the two allocations as equally good"
      : "The rules count the two allocations as equally good";
    const { balance, pairCost, previous } = checked.compact;
    // With no costs or moves to weigh, the solver chooses among equals by the other places' gaps.
    const isByGaps = balance.length > 0 && !pairCost && !previous;
    const byLot = !ban && isBest && seed !== undefined && !isByGaps ? ", and the lottery decided between them" : "";
    const differences = told.length > 0 ? `Then ${changes(told)}.` : "None of the overall figures would get worse.";
    return [differences, `${equal}${byLot}.`, ...notProven];
  }
  const [main, against] = deciding.worse ? [worse, better] : [better, worse];
  const reasons = [
    ...(deciding.worse && passesOver ? ["somebody with a stronger claim to a place would be left without one"] : []),
    ...(main.length > 0 ? [changes(main)] : []),
  ];
  const why = reasons.length > 0 ? reasons.join(", and ") : changes([deciding]);
  const sentences = [
    `That would be ${deciding.worse ? "worse" : "better"} overall: ${why}.`,
    ...(against.length > 0 ? [`Against that, ${changes(against)}, which counts for less under the rules.`] : []),
  ];
  if (ban) return sentences;
  if (!deciding.worse)
    return [...sentences, ...(isBest ? ["The present allocation was not proven to be exactly the best."] : notProven)];
  if (isUnavoidable) return [...sentences, "Every way of doing it is worse than the present allocation.", ...notProven];
  const isExact = isBest && objectives.length > 0 && objectives.every(({ value, bound }) => value === bound);
  const none = isExact ? ", but none is better than the present allocation" : "";
  return [...sentences, `Another way, perhaps with more moves, may lose less${none}.`, ...notProven];
}

function changes(effects: Effect[]): string {
  const parts = effects.map(
    ({ name, before, after }, index) =>
      `${subjectOf(name)}${index === 0 ? " would go" : ""} from ${count(before)} to ${count(after)}`,
  );
  return series(parts, "figures too");
}

function subjectOf(name: string): string {
  return `the ${COUNTED.includes(name) ? "number of " : ""}${shorten(labelOf(name))}`;
}

function help({ smallestTolerance, workingTolerance, remedies = [] }: Explanation): string[] {
  const tolerance = smallestTolerance ?? workingTolerance;
  const all = [
    ...(tolerance === undefined ? [] : [`allow a gap of ${count(tolerance)} in the balance of groups`]),
    ...remedies.map(({ message }) => message),
  ];
  return all.length > 0 ? [`To make it possible, ${all.slice(0, REMEDIES_NAMED).join("; or ")}.`] : [];
}
