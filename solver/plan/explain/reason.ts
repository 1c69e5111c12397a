import { familiesOf, recounted, withOnly } from "../../explain/blame.js";
import type { Certificate } from "../../explain/certificate.js";
import { countedCertificate } from "../../explain/counted.js";
import { pricedPlaces, pricesRefute } from "../../prices/refutation.js";
import { labelComponents } from "../../problem/components.js";
import type { Merged } from "../../problem/merge.js";
import type { Problem } from "../../problem/problem.js";
import type { Conductor } from "../conductor.js";
import { Decision, findCut, type Refutation } from "../decide.js";
import { LocalConflicts } from "../local-conflict.js";

/** A conflict larger than this is not worth shrinking. */
const MOST_PLACES_TO_SHRINK = 1024;

/** Why a problem has no matching. Each better reason is sent as it is found. */
export class Reason {
  told: Certificate;
  private readonly merged: Merged;
  private readonly problem: Problem;
  private readonly conductor: Conductor;
  private readonly send: (certificate: Certificate) => void;

  /** `problem` is `merged` at the instance's tolerance. Sends a first reason at once. */
  constructor(
    merged: Merged,
    problem: Problem,
    { places, certificate }: Refutation,
    conductor: Conductor,
    send: (certificate: Certificate) => void,
  ) {
    this.merged = merged;
    this.problem = problem;
    this.conductor = conductor;
    this.send = send;
    this.told = bySearch(componentOf(problem, places[0]).filter((place) => place < merged.realPlaces));
    this.tell(certificate);
  }

  tell(certificate = this.told): void {
    const real = { ...certificate, places: certificate.places.filter((place) => place < this.merged.realPlaces) };
    this.told = recounted(this.problem, real) ?? this.told;
    this.send(this.told);
  }

  /** `refuted` is the problem, or a looser one. */
  async tellRootCause(refuted: Problem, conflict: Refutation): Promise<void> {
    const { conductor } = this;
    const certificate = await certificateOf(refuted, conductor, conflict);
    this.tell(certificate);
    const looser = await refuteWithoutBlamed(refuted, certificate, conductor, this.merged.headcount);
    if (looser?.refutation) await this.tellRootCause(looser.problem, looser.refutation);
  }
}

export function byCounting(problem: Problem, conductor: Conductor): Certificate | undefined {
  return countedCertificate(problem) ?? findCut(problem, conductor);
}

export function announce(conductor: Conductor, certificate: Certificate): void {
  conductor.report({ certificate });
  conductor.flush();
}

/** Logs the search for a better reason and for remedies as one step. */
export function afterVerdict(conductor: Conductor, improve: () => Promise<void>): Promise<void> {
  conductor.report({ phase: "explaining", algorithm: undefined });
  const reason = "There is no allocation, so the rules at fault and changes that would help are sought.";
  return conductor.step("certificate", reason, () => conductor.aside(improve));
}

export function placeless({ personRow }: Merged): Certificate {
  return {
    kind: "no-place",
    places: [],
    groups: [],
    people: [...personRow.keys()].filter((person) => personRow[person] < 0),
  };
}

async function certificateOf(problem: Problem, conductor: Conductor, refutation: Refutation): Promise<Certificate> {
  return (
    byCounting(problem, conductor) ?? refutation.certificate ?? bySearch(await narrow(problem, conductor, refutation))
  );
}

/**
 * A count may take in several kinds of rule. If the others cannot be kept even without one that it blames, loosening
 * that one would not help. Returns such a problem, refuted.
 */
async function refuteWithoutBlamed(
  problem: Problem,
  certificate: Certificate,
  conductor: Conductor,
  headcount: number,
): Promise<Decision | undefined> {
  const { blamed, counted } = familiesOf(certificate);
  if (counted.length < 2) return undefined;
  for (const family of blamed) {
    const looser = withOnly(
      problem,
      counted.filter((other) => other !== family),
      headcount,
    );
    const decision = new Decision(looser, conductor);
    await decision.pursue("bounded");
    if (decision.refutation) return decision;
  }
  return undefined;
}

function bySearch(places: number[]): Certificate {
  return { kind: "exhaustive-search", places: places.toSorted((a, b) => a - b), groups: [] };
}

function componentOf(problem: Problem, place: number): number[] {
  const { placeComponent } = labelComponents(problem);
  return [...placeComponent.keys()].filter((other) => placeComponent[other] === placeComponent[place]);
}

async function narrow(problem: Problem, conductor: Conductor, { places, prices }: Refutation): Promise<number[]> {
  const conflicts = new LocalConflicts(problem, conductor);
  const priced = prices && pricesRefute(problem, prices) ? pricedPlaces(problem, prices) : undefined;
  const region = priced ?? (await conflicts.around(places, false)) ?? componentOf(problem, places[0]);
  return region.length > MOST_PLACES_TO_SHRINK ? region : conflicts.shrink(region);
}
