import type { Structure } from "../../shared/result.js";
import { count, plural } from "../../shared/wording/numbers.js";
import { analyze } from "../../solver/analyze.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { loadInstance } from "../input.js";
import { printJson } from "../output.js";
import { solverOptions } from "../read-flags.js";
import { columns } from "../terminal/text.js";

const LABELS: Record<keyof Structure, string> = {
  people: "People",
  places: "Places",
  groups: "Groups",
  eligiblePairs: "Eligible pairs",
  components: "Components",
  feedbackEdgeNumber: "Feedback edge number",
  neighborhoodDiversity: "Neighbourhood diversity",
  maxPersonDegree: "Most places for one person",
  maxPlaceDegree: "Most people for one place",
  treewidth: "Treewidth, at most",
  treeDepth: "Tree-depth, at most",
};

export async function analyzeCommand(
  file: string | undefined,
  flags: InputFlags & SolverFlags & { json?: boolean },
): Promise<void> {
  const options = solverOptions(flags);
  const analysis = analyze(await loadInstance(file, flags), options);
  if (flags.json) return printJson(analysis);

  const measured = Object.entries(LABELS).flatMap(([key, label]) => {
    const value = analysis.structure[key as keyof Structure];
    return value === undefined ? [] : [[label, count(value)]];
  });
  const plan = analysis.plan.map((step) => [step.algorithm, plural(step.components, "component"), step.reason]);
  console.log(["Structure", ...columns(measured, "lr"), "", "Plan", ...columns(plan, "lrl")].join("\n"));
}
