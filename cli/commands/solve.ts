import type { ResultTable } from "../../shared/tables/result-tables.js";
import { solve } from "../../solver/solve.js";
import { exitCodeFor, UsageError } from "../exit.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { inputPaths, loadInstance } from "../input.js";
import { interruption } from "../interrupt.js";
import { assertWritable, extensionOf, printJson, writeResult } from "../output.js";
import { solverOptions } from "../read-flags.js";
import { progressLine } from "../terminal/progress.js";
import { printable } from "../terminal/text.js";

export interface SolveFlags extends InputFlags, SolverFlags {
  json?: boolean;
  out?: string;
  table?: ResultTable;
}

export async function solveCommand(file: string | undefined, flags: SolveFlags): Promise<void> {
  const { json, out, table } = flags;
  const options = solverOptions(flags);
  if (table && extensionOf(out ?? "") !== ".csv") throw new UsageError("--table goes with --out FILE.csv");
  if (out !== undefined) assertWritable(out, inputPaths(file, flags));

  const instance = await loadInstance(file, flags);
  const progress = progressLine();
  const result = await solve(instance, { ...options, signal: interruption(), onProgress: progress.update }).finally(
    progress.clear,
  );

  process.exitCode = exitCodeFor(result.status);
  if (json) await printJson(result);
  else console.log((await import("../terminal/summary.js")).formatSummary(result));
  if (out !== undefined) await writeResult(out, result, table);
  if (json) return;
  if (out !== undefined) console.log(`\nWrote ${printable(out)}`);
  else if (result.assignments) console.log("\nTo see who goes where, add --out FILE (.csv, .xlsx or .json) or --json.");
}
