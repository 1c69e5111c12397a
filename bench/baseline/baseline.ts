/** Hands the model to a general solver, one objective after another. */
import type { Instance } from "../../shared/instance/schema.js";
import type { Answer } from "../answers.js";
import { assignmentsOf } from "./cohorts.js";
import { modelOf } from "./model.js";
import type { Column, Term } from "./program.js";
import { SOLVERS, type Solution, type SolverName } from "./solvers.js";
import type { Style } from "./style.js";

/** A solver's values are whole if they are this near to it. */
const NEARLY = 1e-4;

/** An objective that is not proven takes all the time there is, and those after it stay as they fall. */
export async function baseline(instance: Instance, solver: SolverName, seconds: number, style: Style): Promise<Answer> {
  const deadline = performance.now() + 1000 * seconds;
  const { program, cohorts } = modelOf(instance, style);
  const minimise = (objective: Term[], columns = program.columns): Promise<Solution> => {
    const costs = columns.map(() => 0);
    for (const [column, factor] of objective) costs[column] += factor;
    const left = Math.max(0.1, (deadline - performance.now()) / 1000);
    return SOLVERS[solver]({ columns, rows: program.rows, costs }, left);
  };

  let status: Answer["status"] = "optimal";
  let values: Solution["values"];
  let last: Term[] = [];
  for (const objective of program.objectives.size > 0 ? program.objectives.values() : [[]]) {
    const found = await minimise(objective);
    if (found.values) [values, last] = [found.values, objective];
    if (!values) return { status: found.status };
    if (found.status !== "optimal") {
      status = "feasible";
      break;
    }
    program.row(-Infinity, reached(objective, values), objective);
  }

  if (values?.some((value) => Math.abs(value - Math.round(value)) > NEARLY)) {
    ({ values } = await minimise(last, allWhole(program.columns, values)));
  }
  if (!values) return { status: "unknown" };
  return { status, assignments: cohorts.flatMap((cohort) => assignmentsOf(cohort, values)) };
}

/** The value that later solves must keep to. */
function reached(objective: Term[], values: ArrayLike<number>): number {
  const value = objective.reduce((sum, [column, factor]) => sum + factor * values[column], 0);
  return objective.every(([, factor]) => Number.isInteger(factor)) ? Math.ceil(value - NEARLY) : value + NEARLY;
}

/** The integer columns fixed at their values, and the others made integer: what is left to solve is a flow. */
function allWhole(columns: Column[], values: ArrayLike<number>): Column[] {
  return columns.map((column, index) => {
    const value = Math.round(values[index]);
    return column.integer ? { ...column, lower: value, upper: value } : { ...column, integer: true };
  });
}
