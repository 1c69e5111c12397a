import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { Answer } from "../answers.js";
import { textbookModel } from "./model.js";
import { SOLVERS, type SolverName } from "./solvers.js";

/** Solves the textbook model. "min" with costs takes two solves: the tolerance, then the cost. */
export async function baseline(instance: PlacedInstance, solver: SolverName, seconds: number): Promise<Answer> {
  const deadline = performance.now() + 1000 * seconds;
  const hasCosts = instance.people.some(({ costs }) => costs);

  const solveAt = async (asked: number | "min"): Promise<Answer> => {
    const model = textbookModel(instance, asked);
    const { status, values } = await SOLVERS[solver](model, Math.max(0.1, (deadline - performance.now()) / 1000));
    if (!values) return { status };
    const count = (column: number): number => Math.round(values[column]);
    const assignments = model.pairs.map(({ person, place }, column) => ({ person, place, count: count(column) }));
    return {
      status,
      tolerance: asked === "min" ? count(model.pairs.length) : asked,
      ...(hasCosts && { cost: model.pairs.reduce((sum, { cost }, column) => sum + cost * count(column), 0) }),
      assignments: assignments.filter((assignment) => assignment.count > 0),
    };
  };

  const first = await solveAt(instance.tolerance ?? "min");
  if (typeof instance.tolerance === "number" || first.tolerance === undefined || !hasCosts) return first;
  const second = await solveAt(first.tolerance);
  if (!second.assignments) return { ...first, status: "feasible" };
  return { ...second, status: second.status === "optimal" ? first.status : "feasible" };
}
