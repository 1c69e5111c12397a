import fc from "fast-check";
import { expect, test } from "vitest";
import { explanationSchema } from "../../../shared/explanation.js";
import { readInstance } from "../../../shared/instance/read.js";
import { withPlaces } from "../../../shared/instance/teams.js";
import { isTieKind } from "../../../shared/tie-kinds.js";
import { countedCertificate } from "../../../solver/explain/counted.js";
import { cutCertificate } from "../../../solver/explain/cuts.js";
import { rulesToCheck } from "../../../solver/explain/rules.js";
import { headcountsOf, Tally } from "../../../solver/explain/tally.js";
import { atTolerance, merge } from "../../../solver/problem/merge.js";
import { checkCertificate } from "../../../solver/verify/certificate.js";
import { bestObjectives } from "../support/every-allocation.js";
import { exhaustive } from "../support/exhaustive.js";
import { ALL_RULES, smallInstances } from "../support/instances.js";
import { problemOf } from "../support/problems.js";
import { mixedRules, seeds } from "../support/rules.js";
import { explain, freely, toleranceBound } from "./support.js";

const KINDS = explanationSchema.shape.kind.options.filter((kind) => kind !== "exhaustive-search" && !isTieKind(kind));
const SEAT_KINDS = ["limit-maximum", "limit-minimum", "open-places"];
const NUMERIC = { ...ALL_RULES, costs: false, min: false };
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 7, numRuns });
const subsets = (count) =>
  Array.from({ length: 2 ** count }, (_, bits) => [...Array(count).keys()].filter((i) => (bits >> i) & 1));

/** Every certificate that there is, by trying each rule on each set of places. */
function allCertificates(problem) {
  return subsets(problem.placeCount).flatMap((places) => {
    const tally = new Tally(problem).load(places, headcountsOf(problem, places));
    return rulesToCheck(problem).flatMap((rule) => tally.certificate(rule) ?? []);
  });
}

test("every certificate passes the verifier, and only infeasible instances have one", () => {
  const seen = new Set(["no-place"]);
  for (const instance of sample(smallInstances(NUMERIC), 700)) {
    const problem = problemOf(instance);
    const found = [countedCertificate(problem) ?? [], cutCertificate(problem, freely) ?? []].flat();
    const certificates = [...found, ...allCertificates(problem)];
    for (const certificate of certificates) {
      const explanation = explanationSchema.strict().parse(explain(instance, certificate));
      expect(checkCertificate(instance, explanation), JSON.stringify({ instance, explanation })).toEqual([]);
      seen.add(certificate.kind);
    }
    if (certificates.length > 0) expect(exhaustive(instance), JSON.stringify(instance)).toBeUndefined();
  }
  expect([...seen].sort()).toEqual(KINDS.filter((kind) => !SEAT_KINDS.includes(kind)).sort());
});

test("the verifier accepts no count of seats for a feasible instance with limits, optional places or a worst cost", () => {
  const feasible = seeds(250)
    .map((seed) => withPlaces(mixedRules(seed)))
    .filter(bestObjectives);
  expect(feasible.length).toBeGreaterThan(100);
  for (const instance of feasible) {
    for (const set of subsets(instance.places.length)) {
      const places = set.map((place) => instance.places[place].id);
      for (const limits of subsets(instance.limits?.length ?? 0)) {
        for (const kind of ["capacity", "minimum-size", ...SEAT_KINDS]) {
          const faults = checkCertificate(instance, { kind, places, groups: [], limits });
          if (faults.every((fault) => fault.includes(", but it is ")))
            expect.fail(JSON.stringify({ instance, kind, places, limits }));
        }
      }
    }
  }
});

test("without quotas, cuts find a certificate whenever any set of places has one", () => {
  let beyondCounting = 0;
  for (const instance of sample(smallInstances({ ...NUMERIC, quotas: false }, { places: 6, people: 12 }), 1500)) {
    const problem = problemOf(instance);
    const exists = allCertificates(problem).length > 0;
    expect(cutCertificate(problem, freely) !== undefined, JSON.stringify(instance)).toBe(exists);
    if (exists && !countedCertificate(problem)) beyondCounting++;
  }
  expect(beyondCounting).toBeGreaterThan(0);
});

test.each(["max-min", "margin-of-victory"])("with two groups and only %s, a cut decides", (measure) => {
  for (const drawn of sample(smallInstances({ counts: true }, { groups: 2, fewestGroups: 2 }), 600)) {
    const instance = { ...drawn, measure };
    expect(!cutCertificate(problemOf(instance), freely), JSON.stringify(instance)).toBe(!!exhaustive(instance));
  }
});

test("the verifier accepts no certificate for a feasible instance, even with the numbers that it counts itself", () => {
  const feasible = sample(smallInstances({ ...NUMERIC, min: true }, { places: 3 }), 300).filter(exhaustive);
  expect(feasible.length).toBeGreaterThan(50);
  for (const instance of feasible) {
    const groupLists = subsets(instance.groups.length).map((set) => set.map((group) => instance.groups[group]));
    for (const set of subsets(instance.places.length)) {
      const places = set.map((place) => instance.places[place].id);
      for (const groups of [...groupLists, ...groupLists.map((list) => list.toReversed())]) {
        for (const kind of KINDS) {
          const claim = { kind, places, groups, people: ["p0"], required: 99, available: 0, allowance: 0 };
          const beyondNumbers = checkCertificate(instance, claim).filter((fault) => !fault.includes(", but it is "));
          if (beyondNumbers.length === 0) expect.fail(JSON.stringify({ instance, claim }));
        }
      }
    }
  }
});

test("a bound on the tolerance is the first that its certificate allows, and never above the smallest", () => {
  let raised = 0;
  for (const drawn of sample(smallInstances(NUMERIC), 800)) {
    const instance = { ...drawn, tolerance: "min" };
    const merged = merge(readInstance(instance).compact);
    let bound = 0;
    while (bound < Infinity) {
      const problem = atTolerance(merged, bound);
      const certificate = countedCertificate(problem) ?? cutCertificate(problem, freely);
      if (!certificate) break;
      const next = toleranceBound(merged, certificate);
      expect(next).toBeGreaterThan(bound);
      const last = { ...instance, tolerance: next === Infinity ? "min" : next - 1 };
      expect(checkCertificate(last, explain(instance, certificate)).join()).not.toContain("proves nothing");
      bound = next;
    }
    expect(bound).toBeLessThanOrEqual(exhaustive(instance)?.tolerance ?? Infinity);
    if (bound > 0 && bound < Infinity) raised++;
  }
  expect(raised).toBeGreaterThan(50);
});
