import { type Question, statusOf, type WhyNot } from "../../shared/why-not.js";
import { exitCodeFor, UsageError } from "../exit.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { interruption } from "../interrupt.js";
import { printJson } from "../output.js";
import { givenSolverOptions, tableOptions } from "../read-flags.js";
import type { RemoteFlags } from "../remote/connect.js";
import { progressLine } from "../terminal/progress.js";
import { formatWhyNot } from "../terminal/why-not.js";

type WhyNotFlags = InputFlags & SolverFlags & RemoteFlags & { person: string; place?: string };

export async function whyNotCommand(paths: string[], flags: WhyNotFlags): Promise<void> {
  const question = { person: flags.person, place: flags.place };
  const isOfJob = paths.length === 1 && flags.people === undefined && /^job_\w+$/.test(paths[0]);
  const answer = await (isOfJob ? askServer(paths[0], question, flags) : askHere(paths, question, flags));
  process.exitCode = exitCodeFor(statusOf(answer));
  if (flags.json) await printJson(answer);
  else console.log(formatWhyNot(answer));
}

async function askHere(paths: string[], question: Question, flags: WhyNotFlags): Promise<WhyNot> {
  if (paths.length !== (flags.people === undefined ? 2 : 1))
    throw new UsageError("give an instance (a file, or --people) and then a result; or a job's id");
  const options = givenSolverOptions(flags);
  const { assertOneStandardInput, inputPaths, loadReading, loadResult } = await import("../input.js");
  const { whyNot } = await import("../../solver/why-not/why-not.js");
  const [resultPath, file] = paths.toReversed();
  assertOneStandardInput([resultPath, ...inputPaths(file, flags)]);
  const { instance, source } = await loadReading(file, flags, true);
  const result = await loadResult(resultPath, flags);
  const progress = progressLine();
  const watch = { signal: interruption(), onProgress: progress.update };
  return whyNot(instance, result, question, { ...options, ...watch, pins: source?.pins }).finally(progress.clear);
}

async function askServer(id: string, question: Question, flags: WhyNotFlags): Promise<WhyNot> {
  if (
    [flags.places, flags.preferences, flags.previous, ...Object.values(tableOptions(flags))].some(
      (flag) => flag !== undefined,
    )
  )
    throw new UsageError("a job has its own instance, so the flags that say what the instance is do not apply");
  const { askAbout } = await import("../remote/why-not.js");
  return askAbout(id, { ...question, options: givenSolverOptions(flags) }, flags);
}
