/** What the product should achieve on each instance, and whether it did. */
import type { ObjectiveName } from "../shared/result.js";
import { gapOf, hasMatching, isFinished, isWorse } from "./answers.js";
import type { Contest, Entry, Work } from "./contest.js";
import { type Family, isRoster, type PlainFamily, type RosterFamily } from "./families.js";

export interface Verdict {
  target: string;
  met: boolean;
}

/** The widest gap allowed in each objective named, as a fraction of its bound. */
type Gaps = Partial<Record<ObjectiveName, number>>;

interface RosterTarget {
  text: string;
  /** For the whole process. */
  seconds?: number;
  /** Absent: the answer must be optimal. */
  gaps?: Gaps;
  /** What the objectives named must come to. */
  values?: Partial<Record<ObjectiveName, number>>;
  /** The product's peak memory must be below this. */
  bytes?: number;
  /** The product's time at most, as a multiple of the reference's. */
  ratio?: number;
  /** The reference is the product on this family, at the same size and seed. Absent: the baseline. */
  peer?: Family;
}

const optimalIn = (seconds: number): RosterTarget => ({ text: `optimal in ${seconds} s`, seconds });

/** Where the product is asked for less than its default, at every size. */
export const RELATIVE_GAPS: Partial<Record<Family, number>> = { "city-attributes": 0.0005 };

/** By size. */
const ROSTER_TARGETS: Record<RosterFamily, Record<number, RosterTarget>> = {
  oversubscribed: {
    100000: { text: "optimal, at most 3× as long as city-cost", ratio: 3, peer: "city-cost" },
  },
  projects: {
    300: { text: "optimal, 3× faster", ratio: 1 / 3 },
    3000: {
      text: "unplaced and worst cost proven, cost within 1 % in 30 s",
      seconds: 30,
      gaps: { unplaced: 0, "worst-cost": 0, cost: 0.01 },
    },
  },
  "late-changes": {
    5000: { text: "moves within 1 %, cost within 0.1 % in 10 s", seconds: 10, gaps: { moves: 0.01, cost: 0.001 } },
    100000: { text: "moves within 1 % in 30 s", seconds: 30, gaps: { moves: 0.01 } },
  },
  teams: { 5000: optimalIn(2), 100000: optimalIn(10) },
  classes: { 560: optimalIn(2), 5600: optimalIn(10) },
  "city-attributes": {
    100000: {
      text: "cost within 0.05 %, at most 2.5× as long as city-cost",
      gaps: { cost: RELATIVE_GAPS["city-attributes"] },
      ratio: 2.5,
      peer: "city-cost",
    },
  },
};

/** Files of public data, by name. */
const FILE_TARGETS = new Map<string, RosterTarget>([
  ["portuguese-classes", optimalIn(2)],
  ["open-university-tutor-groups", { text: "optimal in 3 s, under 500 MB", seconds: 3, bytes: 500e6 }],
  [
    "wpi-2017-gender-and-major",
    {
      text: "optimal (1, 2 for majors, cost 48) in 10 s",
      seconds: 10,
      values: { tolerance: 1, "tolerance:major": 2, cost: 48 },
    },
  ],
]);
const ROSTER_FILE_TARGET: RosterTarget = { text: "optimal, and faster than the baseline", ratio: 1 };

/** How many times faster than the baseline on HiGHS, at 100,000 people. */
const SPEED_UPS: Record<PlainFamily, number> = {
  city: 30,
  sparse: 30,
  "few-places": 30,
  twins: 30,
  "city-cost": 15,
  "two-groups": 15,
  corridor: 15,
  "city-fairest": 5,
  "near-tree": 3,
  tight: 2,
};
/** How many times as long as parsing the file, at 1,000,000 people. */
const PARSINGS: Partial<Record<Family, number>> = { city: 4, "city-cost": 12 };
const MOST_BYTES = 2e9;

export function targetSizes(family: Family): number[] {
  if (isRoster(family)) return Object.keys(ROSTER_TARGETS[family]).map(Number);
  return [100, 1000, 100_000, ...(family in PARSINGS ? [1_000_000] : [])];
}

export function rosterTarget({ name, origin, plain }: Work): RosterTarget | undefined {
  if (!origin) return plain ? undefined : (FILE_TARGETS.get(name) ?? ROSTER_FILE_TARGET);
  return isRoster(origin.family) ? ROSTER_TARGETS[origin.family][origin.size] : undefined;
}

/** Nothing where no target is set, or the reference that it needs was not run. */
export function verdictOf(contest: Contest): Verdict | undefined {
  const target = rosterTarget(contest);
  const verdict = target ? rosterVerdict(target, contest) : plainVerdict(contest);
  return verdict && { ...verdict, met: verdict.met && contest.faults.length === 0 };
}

function isWithin({ answer }: Entry, gaps: Gaps): boolean {
  const objectives = answer?.objectives ?? [];
  return hasMatching(answer) && objectives.every((each) => gapOf(each).fraction <= (gaps[each.name] ?? Infinity));
}

function attains({ answer }: Entry, values: RosterTarget["values"] = {}): boolean {
  return Object.entries(values).every(([name, value]) =>
    answer?.objectives?.some((each) => each.name === name && each.value === value),
  );
}

function rosterVerdict(target: RosterTarget, { product, references: [reference] }: Contest): Verdict | undefined {
  const { text, seconds = Infinity, gaps, values, bytes = Infinity, ratio, peer } = target;
  if (ratio && !reference) return undefined;
  const good = gaps ? isWithin(product, gaps) : product.answer?.status === "optimal";
  const inTime = product.seconds <= (ratio ? ratio * reference.seconds : seconds);
  const fits = (product.peakBytes ?? 0) < bytes;
  const compared = !peer || isFinished(reference.answer);
  return { target: text, met: good && attains(product, values) && inTime && fits && compared };
}

function plainVerdict(contest: Contest): Verdict | undefined {
  const { origin, product, references } = contest;
  const [reference] = references;
  if (!reference) return undefined;
  if (!origin) return fileVerdict(contest, reference);
  const { family, size } = origin;
  if (isRoster(family)) return undefined;
  if (size <= 1000) return fasterBy(1, product, reference);
  if (!targetSizes(family).includes(size)) return undefined;
  const times = reference.role === "parsing" && PARSINGS[family];
  if (!times) return fasterBy(SPEED_UPS[family], product, reference);
  const met = fasterBy(1 / times, product, reference).met && (product.peakBytes ?? 0) < MOST_BYTES;
  return { target: `at most ${times}× as long, under 2 GB`, met };
}

function fasterBy(times: number, product: Entry, reference: Entry): Verdict {
  return {
    target: times === 1 ? "no slower" : `${times}× faster`,
    met: isFinished(product.answer) && reference.seconds >= times * product.seconds,
  };
}

function fileVerdict({ product, timeLimit }: Contest, reference: Entry): Verdict {
  const { answer = { status: "unknown" } } = product;
  const noWorse = !isWorse(answer, reference.answer);
  if (reference.unfinished) {
    const close = isFinished(answer) || isWithin(product, { tolerance: 0, cost: 0.01 });
    const met = noWorse && close && Math.min(product.seconds, timeLimit) <= 30;
    return { target: "proven tolerance, cost within 1 % in 30 s", met };
  }
  if (reference.seconds <= 3) return { target: "no worse", met: noWorse };
  const { target, met } = fasterBy(5, product, reference);
  return { target, met: met && noWorse };
}
