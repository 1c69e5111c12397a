// A solve mostly has its answer before the later methods run, so each is held to exhaustive search on its own here.
import { expect, test } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { readOptions } from "../../../shared/options.js";
import { asListed } from "../../../solver/lottery/draw.js";
import { Conductor } from "../../../solver/plan/conductor.js";
import { partOf } from "../../../solver/problem/part-of.js";
import { crowdOf } from "../../../solver/tallies/crowd/crowd.js";
import { Seeker } from "../../../solver/tallies/plan/seeker.js";
import { Reach } from "../../../solver/tallies/reach.js";
import { rulesOn, sizesOf } from "../../../solver/tallies/rules/index.js";
import { deal } from "../../../solver/tallies/search/start.js";
import { openTerms } from "../../../solver/tallies/terms.js";
import { hasAllocation } from "../support/every-allocation.js";
import { seeds } from "../support/rules.js";
import { mixedTallies } from "../support/tallies.js";

function* problems(count, scale = 1) {
  const options = readOptions({});
  for (const seed of seeds(count, 1000)) {
    const instance = mixedTallies(seed, scale);
    const { compact } = readInstance(instance);
    const crowd = crowdOf(partOf(compact, asListed(compact, 0)));
    if (!crowd) continue;
    const terms = openTerms(crowd, compact.tolerance);
    const seeker = new Seeker(crowd, new Conductor(options, options.timeLimitSeconds), options);
    yield { seed: `seed ${seed}`, instance, crowd, terms, seeker, reach: Reach.under(crowd, terms) };
  }
}

test("the model of patterns finds an allocation just where there is one", async () => {
  for (const { seed, instance, crowd, terms, seeker, reach } of problems(200)) {
    expect(seeker.formulate(deal(reach, sizesOf(crowd, terms)), terms, reach, 1).isWide, seed).toBe(true);
    const verdict = await seeker.exactly(terms, reach, 1, 1e6);
    expect(verdict.crowd ? "found" : verdict, seed).toBe(hasAllocation(instance) ? "found" : "refuted");
  }
});

test("counts and prices refute only what has no allocation", () => {
  const refuted = { counts: 0, prices: 0 };
  for (const { seed, instance, terms, seeker, reach } of problems(400)) {
    const verdicts = { counts: seeker.counting.rulesOut(terms), prices: seeker.pricesOf(terms, reach).refutes(60) };
    if (verdicts.counts || verdicts.prices) expect(hasAllocation(instance), seed).toBe(false);
    for (const [by, refutes] of Object.entries(verdicts)) refuted[by] += Number(refutes);
  }
  expect(Math.min(refuted.counts, refuted.prices)).toBeGreaterThan(30);
});

test("each rule foretells what a step does, and follows it", () => {
  const total = ({ sites }) => sites.violation.reduce((a, b) => a + b, 0);
  let steps = 0;
  for (const { seed, crowd, terms: open, seeker, reach } of problems(100, 3)) {
    const terms = { ...open, tolerances: open.tolerances.map((own) => Math.min(own, 1)), friendless: 0, moves: 1 };
    const board = deal(reach, sizesOf(crowd, terms));
    const walker = seeker.walkerOn(board, terms, reach);
    for (let tries = 0; tries < 40; tries++) {
      if (!walker.send(walker.below(crowd.unitCount)) || (tries % 2 && !walker.addOther())) continue;
      const foretold = walker.rules.map((rule) => total(rule) + rule.change(walker.step, Infinity));
      walker.take(walker.step);
      const fresh = rulesOn(board.copy(), terms).map((rule) => expect.closeTo(total(rule), 6));
      expect([foretold, walker.rules.map(total)], seed).toEqual([fresh, fresh]);
      steps++;
    }
  }
  expect(steps).toBeGreaterThan(1000);
});
