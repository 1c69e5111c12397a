/**
 * Repair by weights (Morris's breakout). At a broken site, try a few moves and swaps that help there, and take the one
 * that lowers the weighted violations most. Where none does, the site's weight rises, until it pays to pass the trouble on.
 */
import type { Spend } from "../../work.js";
import { Step } from "../board.js";
import type { Rule } from "../rules/rule.js";
import type { Walker } from "./walker.js";

/** At one site: the moves that are tried at least and at most, and the swaps for each. */
const TRIED = { least: 2, most: 12, swaps: 5 };
const [DB, DP] = [1e9, 0];
const WORK = { ofLook: 15, ofWeighing: 40 };

export interface Patience {
  /** The work without a new low of broken sites after which the repair gives up; or as much as it took to get there. */
  work: number;
  /** Per pair: what using it counts for, beside a violation of one person. */
  regrets?: Float64Array;
}

/** Returns whether every rule is kept in the end. */
export function repair(walker: Walker, { work: patience, regrets }: Patience, spend: Spend): boolean {
  const best = new Step();
  walker.weights.sink();
  let [fewest, spent, lastGain] = [Infinity, 0, 0];
  for (let broken = countBroken(walker); broken > 0; broken = countBroken(walker)) {
    if (broken < fewest) [fewest, lastGain] = [broken, spent];
    if (spent - lastGain > Math.max(patience, lastGain / 4)) {
      return false;
    }
    const work = mendOne(walker, broken, best, regrets);
    spent += work;
    spend(work);
  }
  return true;
}

function countBroken({ rules }: Walker): number {
  let count = 0;
  for (const rule of rules) if (!rule.isKept) count += rule.sites.brokenCount;
  return count;
}

/** Works on the broken site with this number. Returns the work done. */
function mendOne(walker: Walker, broken: number, best: Step, regrets: Float64Array | undefined): number {
  let index = walker.below(broken);
  let rule: Rule = walker.rules[0];
  for (rule of walker.rules) {
    if (rule.isKept) continue;
    if (index < rule.sites.brokenCount) break;
    index -= rule.sites.brokenCount;
  }
  const site = rule.sites.broken[index];
  const { step, board } = walker;
  let least = Infinity;
  let work = 0;
  for (let tried = 0; tried < TRIED.most && (least >= 0 || tried < TRIED.least); tried++) {
    work += WORK.ofLook;
    if (!rule.suggest(site, walker)) continue;
    for (let swap = 0; swap <= TRIED.swaps; swap++) {
      work += WORK.ofLook;
      if ((swap > 0 && !walker.addOther()) || !rule.helps(site, step)) continue;
      work += WORK.ofWeighing;
      const change = walker.change() + (regrets ? board.change(regrets, step) : 0);
      if (change >= least) continue;
      least = change;
      best.copy(step);
    }
  }
  if (least >= 0) walker.weights.raise(rule.sites, site, DB + DP * broken);
  if (least <= 0) walker.take(best);
  return work;
}
