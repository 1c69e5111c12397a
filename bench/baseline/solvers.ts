/** General solvers, each with its default settings. */
import type { Highs, ModelData } from "highs";
import type { Result } from "../../shared/result.js";
import type { Column, Row } from "./program.js";

/** Minimise the columns times their `costs`. */
interface Task {
  columns: Column[];
  rows: Row[];
  costs: number[];
}

export interface Solution {
  status: Result["status"];
  values?: Float64Array | number[];
}

/** Not a dependency: it is 300 MB. */
export const CP_SAT_MODULE = "or-tools-wasm/cp-sat";
const HIGHS_FEASIBLE = 2;
const CP_SAT_STATUSES = ["unknown", "unknown", "feasible", "infeasible", "optimal"];
const CP_SAT_INFINITY = 1e15;

let loadedHighs: Highs | undefined;

async function onHighs({ columns, rows, costs }: Task, seconds: number): Promise<Solution> {
  loadedHighs ??= await ((await import("highs")).default as unknown as () => Promise<Highs>)();
  const { optimal, infeasible, unboundedOrInfeasible } = loadedHighs.constants.modelStatus;
  const starts = [0];
  for (const { terms } of rows) starts.push(starts[starts.length - 1] + terms.length);
  const size = { numCols: columns.length, numRows: rows.length };
  const data: ModelData = {
    ...size,
    colCost: costs,
    colLower: columns.map(({ lower }) => lower),
    colUpper: columns.map(({ upper }) => upper),
    rowLower: rows.map(({ lower }) => lower),
    rowUpper: rows.map(({ upper }) => upper),
    integrality: Int32Array.from(columns, ({ integer }) => Number(integer)),
    matrix: {
      format: "csr",
      ...size,
      starts,
      indices: rows.flatMap(({ terms }) => terms.map(([column]) => column)),
      values: rows.flatMap(({ terms }) => terms.map(([, factor]) => factor)),
    },
  };
  return loadedHighs.withModel(data, (model): Solution => {
    model.options.set({ output_flag: false, time_limit: seconds });
    model.run();
    const status = model.getModelStatus();
    if (status === infeasible || status === unboundedOrInfeasible) return { status: "infeasible" };
    if (Number(model.info.get("primal_solution_status")) !== HIGHS_FEASIBLE) return { status: "unknown" };
    return { status: status === optimal ? "optimal" : "feasible", values: model.getSolution().colValue };
  });
}

/** Takes every column as whole. */
async function onCpSat({ columns, rows, costs }: Task, seconds: number): Promise<Solution> {
  if (rows.some(({ terms }) => terms.some(([, factor]) => !Number.isInteger(factor))))
    throw new Error("CP-SAT takes no fractions in rows, as those of a mean have");
  const { CpSat } = await import(CP_SAT_MODULE);
  const priced = [...columns.keys()].filter((column) => costs[column] !== 0);
  const model = await CpSat.createModel({
    variables: columns.map(({ lower, upper }) => ({ domain: [lower, upper] })),
    constraints: rows.map(({ lower, upper, terms }) => ({
      linear: {
        vars: terms.map(([column]) => column),
        coeffs: terms.map(([, factor]) => factor),
        domain: [Math.max(lower, -CP_SAT_INFINITY), Math.min(upper, CP_SAT_INFINITY)],
      },
    })),
    ...(priced.length > 0 && { objective: { vars: priced, coeffs: priced.map((column) => costs[column]) } }),
  });
  const settings = { maxTimeInSeconds: seconds, numSearchWorkers: 2, relativeGapLimit: 1e-4 };
  const { status, solution } = (await CpSat.solve(model, settings)).response;
  return {
    status: typeof status === "number" ? CP_SAT_STATUSES[status] : status.toLowerCase(),
    values: solution?.length ? solution.map(Number) : undefined,
  };
}

export const SOLVERS = { HiGHS: onHighs, "CP-SAT": onCpSat };
export type SolverName = keyof typeof SOLVERS;
