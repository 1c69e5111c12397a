/** Small changes, each of which gives an infeasible instance an allocation. Every one is found by solving with it. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { Certificate } from "../../explain/certificate.js";
import { edited, type Knob, type KnobKind, knobsOf, type Loosening } from "../../explain/knobs.js";
import type { RuleName } from "../../explain/loosened.js";
import type { Conductor } from "../conductor.js";
import { nextAmount, type Trials } from "./trials.js";

export interface Least {
  value: number;
  isProven: boolean;
}

/** Ways to solve the whole instance with a change. */
export interface Means {
  /** Each with a budget of its own. */
  trials(): Trials;
  higherWorstCost(): Promise<number | undefined>;
  /** How few can be unplaced. Nothing if that is everybody, which is no remedy. */
  leftOut(certificate: Certificate): Promise<Least | undefined>;
}

const KNOBS: Partial<Record<RuleName, KnobKind[]>> = {
  capacity: ["more-seats"],
  minSize: ["lower-minimum", "optional-places"],
  quotas: ["wider-quota"],
  limits: ["wider-limit"],
  balance: ["wider-tolerance"],
};

/** Reports each as it is found. Only the kinds of rule that the certificate names are loosened. */
export async function suggestRemedies(
  compact: CompactInstance,
  means: Means,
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
    const amounts = await leastTurns(compact, knobs, new Set(places), means.trials());
    offer(amounts && { kind, edits: editsOf(knobs, amounts) });
  }
  const value = rules.includes("worstCost") ? await means.higherWorstCost() : undefined;
  if (value !== undefined) offer({ kind: "higher-worst-cost", edits: [{ field: "worstCost", index: 0, value }] });
  const fewest = compact.allowUnplaced ? undefined : await means.leftOut(certificate);
  const unplaced = fewest && { people: fewest.value, isProven: fewest.isProven };
  if (unplaced) offer({ kind: "allow-unplaced", edits: [{ field: "allowUnplaced", index: 0, value: 1 }], unplaced });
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
    const found = await trials.attempt(edited(compact, editsOf(knobs, amounts)));
    if (typeof found !== "object") return false;
    best = knobs.map((knob, index) => (amounts[index] > 0 ? Math.min(amounts[index], knob.needed(found)) : 0));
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
    const amount = nextAmount(tooFew, furthest());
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
