import { gapsOf, hasMatching, isFinished, isWorse } from "./answers.js";
import { type Contest, type Entry, PARSING } from "./contest.js";
import type { Family } from "./families.js";

export interface Verdict {
  target: string;
  met: boolean;
}

/** How many times faster than the baseline on HiGHS, at 100,000 people. */
const SPEED_UPS: Record<Family, number> = {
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

export const TARGET_SIZES = [100, 1000, 100_000, 1_000_000];

export function hasTarget(family: Family, size: number): boolean {
  return size === 1_000_000 ? family in PARSINGS : size <= 1000 || size === 100_000;
}

/** Nothing where no target is set, or the reference was not run. */
export function verdictOf(contest: Contest): Verdict | undefined {
  const { origin, product, references, faults } = contest;
  const [reference] = references;
  if (!reference) return undefined;
  const verdict = origin
    ? familyVerdict(origin.family, origin.size, product, reference)
    : fileVerdict(contest, reference);
  return verdict && { ...verdict, met: verdict.met && faults.length === 0 };
}

function fasterBy(times: number, product: Entry, reference: Entry): Verdict {
  return {
    target: times === 1 ? "no slower" : `${times}× faster`,
    met: isFinished(product.answer) && reference.seconds >= times * product.seconds,
  };
}

function familyVerdict(family: Family, size: number, product: Entry, reference: Entry): Verdict | undefined {
  if (!hasTarget(family, size)) return undefined;
  const times = reference.name === PARSING && PARSINGS[family];
  if (!times) return fasterBy(size <= 1000 ? 1 : SPEED_UPS[family], product, reference);
  const met = fasterBy(1 / times, product, reference).met && (product.peakBytes ?? 0) < MOST_BYTES;
  return { target: `at most ${times}× as long, under 2 GB`, met };
}

function fileVerdict({ product, timeLimit }: Contest, reference: Entry): Verdict {
  const { answer = { status: "unknown" } } = product;
  const noWorse = !isWorse(answer, reference.answer);
  if (reference.unfinished) {
    const gaps = gapsOf(answer);
    const close = isFinished(answer) || (hasMatching(answer) && gaps.tolerance === 0 && gaps.cost <= 0.01);
    const met = noWorse && close && Math.min(product.seconds, timeLimit) <= 30;
    return { target: "proven tolerance, cost within 1 % in 30 s", met };
  }
  if (reference.seconds <= 3) return { target: "no worse", met: noWorse };
  const { target, met } = fasterBy(5, product, reference);
  return { target, met: met && noWorse };
}
