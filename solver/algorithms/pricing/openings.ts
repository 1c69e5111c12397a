/**
 * Decides which small places run. Bids give a bound, and say how nearly each place is open. A dive fixes the clearest
 * places first, and seats everyone once all are fixed. Where only a few were in doubt, branch and bound tries the rest.
 */
import { Bidding } from "../../bids/bidding.js";
import { type Boxes, listBoxes } from "../../bids/boxes.js";
import { Gains } from "../../bids/gains.js";
import { CLOSED, FREE, OPEN, Selection } from "../../bids/selection.js";
import { Heap } from "../../flow/heap.js";
import { type Bounds, copyBounds } from "../../measure/bounds.js";
import { FairCounts } from "../../measure/fair-counts.js";
import { roundShares } from "../../prices/rounding.js";
import { dearestPair, headcountOf } from "../../problem/problem.js";
import { restrict } from "../../problem/restrict.js";
import type { Algorithm } from "../algorithm.js";
import type { Run } from "../run.js";
import { repaired } from "../search/find-matching.js";
import { polish } from "./polish.js";

/** Of the volume algorithm: from the prices to the bound, and after some places are fixed. */
const STEPS = { root: 800, dive: 60, node: 100 };
/** A place that is open less often than this, or closed less often, is not in doubt. */
const DOUBT = 0.05;
/** Of the places in doubt, a dive fixes this share at once. */
const DIVE_SHARE = 0.15;
/** Of those that were in doubt at first, so that a dive has about as many rounds at any size. */
const LEAST_DIVE_SHARE = 0.04;
/** In people. A pair that the mean uses less is one that it is leaving. */
const LEAST_SHARE = 0.02;
/** Of the polishing after a dive. Repair is blind to costs, and leaves more to mend than one descent does. */
const PERSISTENCE = 2;
/** With more places in doubt, branching would not end. The work is about half a second's. */
const BRANCHING = { mostInDoubt: 30, work: 100e6 };

/** Whether some places may close, and all are small. */
export function hasSmallOpenings({ problem }: Run, bounds: Bounds): boolean {
  return problem.ifOpen !== undefined && listBoxes(problem, bounds) !== undefined;
}

/** The part of `pricing` that the planner gives a budget of its own. It does nothing unless `hasSmallOpenings`. */
export const openings: Algorithm = {
  name: "pricing",
  solve(problem, run): void {
    const bounds = run.tightBounds();
    const boxes = bounds && problem.ifOpen && listBoxes(problem, bounds);
    if (boxes) settleOpenings(run, bounds, boxes);
  },
};

function settleOpenings(run: Run, bounds: Bounds, boxes: Boxes): void {
  const search = new Openings(run, bounds, new Selection(run.problem, boxes));
  search.raise(STEPS.root);
  search.conclude(search.bidding.bound);
  const inDoubt = search.inDoubt().length;
  const root = search.save();
  if (!run.settled) search.dive();
  if (!run.settled && inDoubt <= BRANCHING.mostInDoubt) run.within(BRANCHING.work, () => search.branch(root));
  if (!run.settled && run.best)
    polish(run, restrict(run.problem, undefined), bounds, run.best, run.prices, PERSISTENCE);
}

/** Some places' states, and the bids for them. */
interface Node {
  bound: number;
  restore(): void;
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

  save(): Node {
    const state = this.state.slice();
    const restoreBids = this.bidding.save();
    const restore = (): void => {
      this.state.set(state);
      restoreBids();
    };
    return { bound: this.bidding.bound, restore };
  }

  dive(): void {
    const { bidding, state } = this;
    const fewest = LEAST_DIVE_SHARE * this.inDoubt().length;
    for (let doubtful = this.inDoubt(); doubtful.length > 0; doubtful = this.inDoubt()) {
      for (const place of doubtful.slice(-Math.ceil(Math.max(fewest, DIVE_SHARE * doubtful.length))))
        state[place] = this.leaning(place);
      bidding.restart();
      this.raise(STEPS.dive);
      if (bidding.bound > this.enough) break;
    }
    this.seat();
  }

  /** The node with the least bound comes first, so that bound holds for all, and the first seatings are the best. */
  branch(root: Node): void {
    const { bidding, state, run } = this;
    const nodes: (Node | undefined)[] = [root];
    const waiting = new Heap();
    const gains = new Gains(state.length);
    // Of the nodes that have no place left in doubt, or cannot hold a better matching.
    let leastLeft = Infinity;
    waiting.push(0, root.bound);
    while (waiting.size > 0) {
      const bound = waiting.leastKey;
      this.conclude(Math.min(leastLeft, bound));
      if (run.settled || bound > this.enough) return;
      const index = waiting.pop();
      const node = nodes[index] as Node;
      nodes[index] = undefined;
      node.restore();
      const place = gains.mostPromising(this.inDoubt(), bidding.openness);
      if (place === undefined) {
        leastLeft = Math.min(leastLeft, bound);
        this.seat();
        continue;
      }
      const openness = bidding.openness[place];
      for (const own of [OPEN, CLOSED]) {
        node.restore();
        state[place] = own;
        bidding.restart();
        this.raise(STEPS.node);
        gains.note(place, own === OPEN, openness, Math.min(bidding.bound, this.enough + 1) - bound);
        if (bidding.bound > this.enough) leastLeft = Math.min(leastLeft, bidding.bound);
        else waiting.push(nodes.push(this.save()) - 1, Math.max(bound, bidding.bound));
      }
    }
    this.conclude(leastLeft);
  }

  private leaning(place: number): number {
    return this.bidding.openness[place] < 0.5 ? CLOSED : OPEN;
  }

  /** Rounds the mean of the places' choices, and repairs it; if possible on its own pairs, with places as they lean. */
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
