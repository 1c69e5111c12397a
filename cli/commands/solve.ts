import { solve } from "../../solver/solve.js";
import type { Start } from "../../solver/start/start.js";
import { exitCodeFor } from "../exit.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { assertOneStandardInput, inputPaths, loadReading, loadResult } from "../input.js";
import { interruption } from "../interrupt.js";
import { assertOutput, type OutputFlags, showResult, showsPeople } from "../output.js";
import { solverOptions } from "../read-flags.js";
import { progressLine } from "../terminal/progress.js";

type SolveFlags = InputFlags & SolverFlags & OutputFlags & { start?: string };

export async function solveCommand(file: string | undefined, flags: SolveFlags): Promise<void> {
  const options = solverOptions(flags);
  const inputs = inputPaths(file, flags).concat(flags.start ?? []);
  assertOneStandardInput(inputs);
  assertOutput(flags, inputs);

  const { instance, source } = await loadReading(file, flags, showsPeople(flags));
  const start = flags.start === undefined ? undefined : ((await loadResult(flags.start, flags)) as Start);
  const progress = progressLine();
  const result = await solve(instance, {
    ...options,
    start,
    signal: interruption(),
    onProgress: progress.update,
  }).finally(progress.clear);

  process.exitCode = exitCodeFor(result.status);
  await showResult(result, flags, "add", { instance, source });
}
