/** Small changes, each of which gives an infeasible instance an allocation. Every one is found by solving with it. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { Certificate } from "../../explain/certificate.js";
import { edited, type Knob, type KnobKind, knobsOf, type Loosening } from "../../explain/knobs.js";
import type { RuleName } from "../../explain/loosened.js";
import { type Merged, merge, withTolerance } from "../../problem/merge.js";
import { AnyAllocation } from "../any-allocation.js";
import type { Conductor } from "../conductor.js";
import type { Objective } from "../objectives/objective.js";
import { fewestUnplaced } from "../objectives/unplaced.js";
import { leastWorstCost } from "../objectives/worst-cost.js";
import { type Allocation, type Rows, Terms } from "../terms.js";
import { Trials } from "./trials.js";

const KNOBS: Partial<Record<RuleName, KnobKind[]>> = {
  capacity: ["more-seats"],
  minSize: ["lower-minimum", "optional-places"],
  quotas: ["wider-quota"],
  limits: ["wider-limit"],
};

/** Reports each as it is found. Only the kinds of rule that the certificate names are loosened. */
export async function suggestRemedies(
  compact: CompactInstance,
  merged: Merged,
  certificate: Certificate,
  conductor: Conductor,
): Promise<void> {
  const { rules = [], places } = certificate;
  const remedies: Loosening[] = [];
  const offer = (remedy: Loosening | undefined): void => {
    if (!remedy) return;
    conductor.report({ remedies: [...remedies, remedy] });
    remedies.push(remedy);
  };
  for (const kind of rules.flatMap((rule) => KNOBS[rule] ?? [])) {
    const knobs = knobsOf(compact, kind);
    const amounts = await leastTurns(compact, knobs, new Set(places), new Trials(compact, merged, conductor));
    offer(amounts && { kind, edits: editsOf(knobs, amounts) });
  }
  if (rules.includes("worstCost")) offer(await higherWorstCost(compact, conductor));
  if (!compact.allowUnplaced) offer(await allowUnplaced(compact, conductor));
}

function editsOf(knobs: Knob[], amounts: number[]): Loosening["edits"] {
  return knobs.flatMap((knob, index) => (amounts[index] > 0 ? knob.turned(amounts[index]) : []));
}

/**
 * Turns the knobs at the places in conflict all the way, or else all knobs. Then finds the least amount that will do
 * for all of them alike; and turns them back, in runs and at last one step at a time, while the trials last.
 */
async function leastTurns(
  compact: CompactInstance,
  knobs: Knob[],
  inConflict: Set<number>,
  trials: Trials,
): Promise<number[] | undefined> {
  let best: number[] = [];
  const works = async (amounts: number[]): Promise<boolean> => {
    const counts = await trials.attempt(edited(compact, editsOf(knobs, amounts)));
    if (!(counts instanceof Float64Array)) return false;
    best = knobs.map((knob, index) => (amounts[index] > 0 ? knob.needed(counts) : 0));
    return true;
  };

  let open = knobs.map(({ places }) => (Array.from(places).some((place) => inConflict.has(place)) ? Infinity : 0));
  if (!(await works(open))) {
    if (!open.includes(0)) return undefined;
    open = knobs.map(() => Infinity);
    if (!(await works(open))) return undefined;
  }
  const furthest = (): number => best.reduce((a, b) => Math.max(a, b), 0);
  for (let tooFew = 0; furthest() - tooFew > 1 && !trials.isSpent; ) {
    const amount = Math.min(4 * tooFew + 1, Math.floor((tooFew + furthest()) / 2));
    if (!(await works(open.map((most) => Math.min(most, amount))))) tooFew = amount;
  }

  const turned = [...best.keys()].filter((knob) => best[knob] > 0);
  const back = (some: number[], steps: number): number[] => {
    const amounts = [...best];
    for (const knob of some) amounts[knob] = Math.max(0, amounts[knob] - steps);
    return amounts;
  };
  for (let run = Math.ceil(turned.length / 2); run > 0 && !trials.isSpent; run = run > 1 ? Math.ceil(run / 2) : 0) {
    for (let first = 0; first < turned.length && !trials.isSpent; first += run) {
      const some = turned.slice(first, first + run);
      for (let steps = 1; steps > 0 && some.some((knob) => best[knob] > 0); )
        steps = (await works(back(some, steps))) ? 2 * steps : Math.floor(steps / 2);
    }
  }
  return best;
}

async function higherWorstCost(compact: CompactInstance, conductor: Conductor): Promise<Loosening | undefined> {
  const free = { ...compact, worstCost: "min" as const };
  const priced = merge(free);
  if (priced.personRow.includes(-1)) return undefined;
  const found = await quickBest({ plain: priced, priced }, leastWorstCost, compact, conductor);
  if (!found) return undefined;
  // A cost that a spreadsheet computed may be a last digit above the decimal that it stands for.
  const isAlike = (cost: number): boolean => cost > found.value && cost - found.value <= 2 ** -49 * Math.abs(cost);
  const value =
    compact.pairCost?.reduce((most, cost) => (isAlike(cost) ? Math.max(most, cost) : most), found.value) ?? found.value;
  return { kind: "higher-worst-cost", edits: [{ field: "worstCost", index: 0, value }] };
}

async function allowUnplaced(compact: CompactInstance, conductor: Conductor): Promise<Loosening | undefined> {
  const plain = merge({ ...compact, allowUnplaced: true }, "plain");
  const found = await quickBest({ plain, priced: plain }, fewestUnplaced, compact, conductor);
  // To leave everybody out is no remedy.
  if (!found || found.value === plain.headcount) return undefined;
  const unplaced = { people: found.value, isProven: found.isProven };
  return { kind: "allow-unplaced", edits: [{ field: "allowUnplaced", index: 0, value: 1 }], unplaced };
}

/** The best value that quick attempts find, in the user's units. */
async function quickBest(
  rows: Rows,
  objectiveOf: (rows: Rows) => Objective,
  { tolerance }: CompactInstance,
  conductor: Conductor,
): Promise<{ value: number; isProven: boolean } | undefined> {
  const terms = new Terms(rows).narrowed((merged) => withTolerance(merged, tolerance));
  const brief = { terms, start: undefined, conductor, onChange: (): void => {} };
  const any = new AnyAllocation(brief);
  await any.approach();
  const start = any.standing().best;
  if (!start) return undefined;
  const objective = objectiveOf(rows);
  const pursuit = objective.pursue({ ...brief, start });
  await pursuit.approach();
  const { best, isSettled } = pursuit.standing();
  return { value: objective.shown(objective.valueOf(best as Allocation)), isProven: isSettled };
}
