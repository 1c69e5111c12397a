/**
 * Decides which small places run. Bids give a bound, and say how nearly each place is open. A dive fixes the clearest
 * places first, and seats everyone once all are fixed. Where only a few were in doubt, branch and bound tries the rest.
 */
import { Bidding } from "../../bids/bidding.js";
import { CLOSED, FREE, OPEN, Selection } from "../../bids/selection.js";
import { type Bounds, copyBounds } from "../../measure/bounds.js";
import { FairCounts } from "../../measure/fair-counts.js";
import { roundShares } from "../../prices/rounding.js";
import { dearestPair, headcountOf } from "../../problem/problem.js";
import { restrict } from "../../problem/restrict.js";
import type { Run } from "../run.js";
import { repaired } from "../search/find-matching.js";
import { polish } from "./polish.js";

/** Of the volume algorithm: from the prices to the bound, and after some places are fixed. */
const STEPS = { root: 800, dive: 60, node: 150 };
/** A place that is open less often than this, or closed less often, is not in doubt. */
const DOUBT = 0.05;
/** Of the places in doubt, a dive fixes this share at once. */
const DIVE_SHARE = 0.15;
/** In people. A pair that the mean uses less is one that it is leaving. */
const LEAST_SHARE = 0.02;
/** Of the polishing after a dive. Repair is blind to costs, and leaves more to mend than one descent does. */
const PERSISTENCE = 2;
/** With more places in doubt, branching would not end. The work is about a second's. */
const BRANCHING = { mostInDoubt: 30, work: 300e6 };

/** Returns false, having done nothing, unless some places may close and all are small. */
export function settleOpenings(run: Run, bounds: Bounds): boolean {
  const selection = run.problem.ifOpen && Selection.of(run.problem, bounds);
  if (!selection) return false;
  const openings = new Openings(run, bounds, selection);
  openings.raise(STEPS.root);
  openings.conclude(openings.bidding.bound);
  const inDoubt = openings.inDoubt().length;
  if (!run.settled) openings.undoing(() => openings.dive());
  if (!run.settled && run.best)
    polish(run, restrict(run.problem, undefined), bounds, run.best, run.prices, PERSISTENCE);
  if (!run.settled && inDoubt <= BRANCHING.mostInDoubt)
    run.within(BRANCHING.work, () => openings.conclude(openings.branch()));
  return true;
}

class Openings {
  readonly bidding: Bidding;
  private readonly run: Run;
  private readonly bounds: Bounds;
  private readonly state: Uint8Array;
  /** No matching costs more. */
  private readonly dearest: number;

  constructor(run: Run, bounds: Bounds, selection: Selection) {
    const { problem } = run;
    this.run = run;
    this.bounds = bounds;
    this.state = selection.state;
    this.dearest = dearestPair(problem) * headcountOf(problem);
    this.bidding = new Bidding(problem, selection, problem.pairCost && run.prices, run.spend);
  }

  /** A bound above this leaves no matching worth finding. Costs are whole. */
  private get enough(): number {
    return Math.min(Math.ceil(this.run.sufficientBound) - 1, this.dearest);
  }

  raise(steps: number): void {
    const { bidding, enough } = this;
    bidding.raise(steps, Math.min(this.run.cost, this.dearest) + 1, enough);
  }

  /** `bound` holds for all matchings. */
  conclude(bound: number): void {
    if (this.run.best) this.run.prove(bound);
    else if (bound > this.dearest) this.run.refute();
  }

  /** The most doubtful first. */
  inDoubt(): number[] {
    const { openness } = this.bidding;
    const doubt = (place: number): number => Math.min(openness[place], 1 - openness[place]);
    return [...this.state.keys()]
      .filter((place) => this.state[place] === FREE && doubt(place) > DOUBT)
      .sort((a, b) => doubt(b) - doubt(a));
  }

  undoing<Value>(work: () => Value): Value {
    const state = this.state.slice();
    const restore = this.bidding.save();
    const value = work();
    this.state.set(state);
    restore();
    return value;
  }

  dive(): void {
    const { bidding, state } = this;
    for (let doubtful = this.inDoubt(); doubtful.length > 0; doubtful = this.inDoubt()) {
      for (const place of doubtful.slice(-Math.ceil(DIVE_SHARE * doubtful.length))) state[place] = this.leaning(place);
      bidding.restart();
      this.raise(STEPS.dive);
      if (bidding.bound > this.enough) break;
    }
    this.seat();
  }

  /** Returns a bound on the matchings that agree with the present states. */
  branch(): number {
    const { bidding, state, run } = this;
    const { bound } = bidding;
    if (bound > this.enough || run.settled) return bound;
    const [place] = this.inDoubt();
    if (place === undefined) {
      this.seat();
      return bound;
    }
    const tryState = (own: number): number =>
      this.undoing(() => {
        state[place] = own;
        bidding.restart();
        this.raise(STEPS.node);
        return this.branch();
      });
    const first = this.leaning(place);
    return Math.max(bound, Math.min(tryState(first), tryState(first === OPEN ? CLOSED : OPEN)));
  }

  private leaning(place: number): number {
    return this.bidding.openness[place] < 0.5 ? CLOSED : OPEN;
  }

  /** Rounds the mean of the places' choices, and repairs it: on the pairs that it uses, with places as they lean, if that can be done. */
  private seat(): void {
    const { run, bounds, bidding } = this;
    const { problem } = run;
    const fixed = this.boundsAsLeaning();
    const matching = roundShares(problem, bidding.share);
    const core = restrict(
      problem,
      Uint8Array.from(bidding.share, (share, pair) => Number(share < LEAST_SHARE && matching[pair] === 0)),
    );
    const inCore = repaired(run, core.problem, fixed, core.lower(matching).slice());
    const start = inCore
      ? core.lift(inCore)
      : (repaired(run, problem, fixed, matching.slice()) ?? repaired(run, problem, bounds, matching));
    if (!start) return;
    if (problem.pairCost) polish(run, restrict(problem, undefined), bounds, start, run.prices, 0);
    else run.offer(start);
  }

  private boundsAsLeaning(): Bounds {
    const { problem } = this.run;
    const { groupCount } = problem;
    const fixed = copyBounds(this.bounds);
    const fair = new FairCounts(problem, this.bounds);
    for (let place = 0; place < problem.placeCount; place++) {
      fair.load(place);
      if (!fair.open()) continue;
      const own = this.state[place] === FREE ? this.leaning(place) : this.state[place];
      if (own === OPEN) fixed.minSize[place] = Math.max(1, fair.minSize);
      else fixed.cellMax.fill(0, place * groupCount, (place + 1) * groupCount);
    }
    return fixed;
  }
}
