/**
 * Repair by weights (Morris's breakout). At a broken site, try a few moves and swaps that help there, and take the one
 * that lowers the weighted violations most. Where none does, the site's weight rises, until it pays to pass the trouble on.
 */
import type { Spend } from "../../work.js";
import { Step } from "../board.js";
import type { Rule } from "../rules/rule.js";
import type { Sites } from "../rules/sites.js";
import type { Walker } from "./walker.js";

/** At one site: the moves that are tried at least and at most, and the swaps for each. */
const TRIED = { least: 2, most: 12, swaps: 5 };
/** A step that gains this part of what mending one person's worth of the site would is taken without more search. */
const GOOD_ENOUGH = 0.9;
/**
 * A weight rises by a share of itself, so that old trouble fades beside new. Too much, and sites are broken as fast as they
 * are mended; so the share cools by a factor whenever the work has grown by `after` of itself without a new low.
 */
const RISE = { first: 0.1, least: 0.015, cooling: 0.7, after: 0.1 };
/** The work before it first cools. */
const WARM_WORK = 100_000;
/** What stays broken at this weight is not mended by more, so all weights start again. */
const HEAVIEST = 1e9;
const WORK = { ofLook: 15, ofWeighing: 40 };

export class Repair {
  private readonly walker: Walker;
  private readonly spend: Spend;
  private readonly regrets: Float64Array | undefined;
  private readonly best = new Step();
  /** The sites whose weights are above 1. */
  private raised: [Sites, number][] = [];
  /** The fewest broken sites so far, and the work done: in all, and until there were so few. */
  private fewest = Infinity;
  private spent = 0;
  private lastGain = 0;
  private lastCooling = WARM_WORK;
  private rise = RISE.first;

  /** `regrets`, per pair: what using it counts for, beside a violation of one person. */
  constructor(walker: Walker, spend: Spend, regrets?: Float64Array) {
    this.walker = walker;
    this.spend = spend;
    this.regrets = regrets;
  }

  /**
   * Returns whether every rule is kept in the end. Gives up after so much work without a new low of broken sites, or as
   * much as it took to get there. It can then be run again, and goes on.
   */
  run(patience: number): boolean {
    for (let broken = this.walker.brokenCount; broken > 0; broken = this.walker.brokenCount) {
      if (broken < this.fewest) [this.fewest, this.lastGain] = [broken, this.spent];
      if (this.spent - this.lastGain > Math.max(patience, this.lastGain)) return false;
      if (this.spent > (1 + RISE.after) * Math.max(this.lastGain, this.lastCooling))
        [this.rise, this.lastCooling] = [Math.max(RISE.least, this.rise * RISE.cooling), this.spent];
      const work = this.mendOne(this.walker.below(broken));
      this.spent += work;
      this.spend(work);
    }
    return true;
  }

  /** Leaves the rules' weights as they were. */
  forget(): void {
    for (const [{ weight }, site] of this.raised) weight[site] = 1;
    this.raised = [];
  }

  /** Works on the broken site with this number. Returns the work done. */
  private mendOne(number: number): number {
    let index = number;
    for (const rule of this.walker.rules) {
      if (rule.isKept) continue;
      if (index < rule.sites.brokenCount) return this.mendAt(rule, rule.sites.broken[index]);
      index -= rule.sites.brokenCount;
    }
    return 0;
  }

  private mendAt(rule: Rule, site: number): number {
    const { walker, regrets, best } = this;
    const { step, board } = walker;
    const enough = -GOOD_ENOUGH * rule.sites.weight[site] * Math.min(1, rule.sites.violation[site]);
    let least = Infinity;
    let work = 0;
    for (let tried = 0; tried < TRIED.most && !(least < enough && tried >= TRIED.least); tried++) {
      work += WORK.ofLook;
      if (!rule.suggest(site, walker)) continue;
      for (let swap = 0; swap <= TRIED.swaps; swap++) {
        work += WORK.ofLook;
        if ((swap > 0 && !walker.addOther()) || !rule.helps(site, step)) continue;
        work += WORK.ofWeighing;
        const regret = regrets ? board.change(regrets, step) : 0;
        const change = regret + walker.change(Math.min(least, 0) - regret);
        if (change >= least) continue;
        least = change;
        best.copy(step);
      }
    }
    if (least >= 0) this.raise(rule.sites, site);
    if (least <= 0) walker.take(best);
    return work;
  }

  private raise(sites: Sites, site: number): void {
    if (sites.weight[site] === 1) this.raised.push([sites, site]);
    sites.weight[site] *= 1 + this.rise;
    if (sites.weight[site] > HEAVIEST) this.forget();
  }
}
