import { solve } from "../../solver/solve.js";
import { exitCodeFor } from "../exit.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { inputPaths, loadInstance } from "../input.js";
import { interruption } from "../interrupt.js";
import { assertOutput, type OutputFlags, showResult } from "../output.js";
import { solverOptions } from "../read-flags.js";
import { progressLine } from "../terminal/progress.js";

type SolveFlags = InputFlags & SolverFlags & OutputFlags;

export async function solveCommand(file: string | undefined, flags: SolveFlags): Promise<void> {
  const options = solverOptions(flags);
  assertOutput(flags, inputPaths(file, flags));

  const instance = await loadInstance(file, flags);
  const progress = progressLine();
  const result = await solve(instance, { ...options, signal: interruption(), onProgress: progress.update }).finally(
    progress.clear,
  );

  process.exitCode = exitCodeFor(result.status);
  await showResult(result, flags, "add");
}
