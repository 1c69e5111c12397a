/** Runs the product and its references on one instance file, one process at a time, and checks what they answer. */
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { builtFile } from "../shared/built-file.js";
import type { Instance } from "../shared/instance/schema.js";
import { type Answer, contradiction, faultsOf, isFinished } from "./answers.js";
import type { SolverName } from "./baseline/solvers.js";
import type { Family } from "./families.js";
import { type Timing, timeProcess } from "./timed-process.js";

export const PRODUCT = "fairmatch";
/** The reference where no general solver stands a chance: a process that only reads and parses the file. */
export const PARSING = "JSON.parse";

export interface Work {
  name: string;
  file: string;
  /** How it was generated, if it was. */
  origin?: { family: Family; size: number };
}

export interface Settings {
  timeLimit: number;
  repeats: number;
  solvers: SolverName[];
  outputFile: string;
}

export interface Entry extends Timing {
  name: typeof PRODUCT | typeof PARSING | SolverName;
  answer?: Answer;
  /** A baseline that did not finish. Its `seconds` are the time that it was given. */
  unfinished?: boolean;
}

export interface Contest extends Work {
  people: number;
  timeLimit: number;
  product: Entry;
  /** The first is the one that targets are set against. */
  references: Entry[];
  faults: string[];
}

const PARSING_FROM = 1_000_000;
/** Time past its limit for a baseline to print the best that it has. */
const GRACE_SECONDS = 5;
const PRODUCT_GRACE_SECONDS = 60;
/** With a matching, infeasible, unknown. */
const ANSWERED = [0, 3, 4];
const BASELINE = fileURLToPath(new URL("baseline/main.js", import.meta.url));
/** CP-SAT needs Node 24, which `npm install --no-save node@24` puts here. */
const NEWER_NODE = "node_modules/.bin/node";

export async function runContest(work: Work, settings: Settings): Promise<Contest> {
  const { file, origin } = work;
  const { timeLimit, solvers } = settings;
  const product = await runProduct(file, settings);

  const references: Entry[] = [];
  if (origin && origin.size >= PARSING_FROM) {
    const parse = 'JSON.parse(require("node:fs").readFileSync(process.argv[1], "utf8"))';
    references.push(await medianRun(PARSING, [process.execPath, "-e", parse, file], PRODUCT_GRACE_SECONDS, settings));
  } else {
    for (const solver of solvers) references.push(await runBaseline(solver, file, settings));
  }

  const instance: Instance = JSON.parse(readFileSync(file, "utf8"));
  const entries = [product, ...references];
  const faults = product.answer
    ? check(instance, entries)
    : [`${PRODUCT} gave no answer (exit code ${product.exitCode}) ${product.stderr}`.trim()];
  for (const entry of entries) entry.answer &&= summaryOf(entry.answer);
  const people = instance.people.reduce((sum, { count = 1 }) => sum + count, 0);
  return { ...work, people, timeLimit, product, references, faults };
}

export function runProduct(file: string, settings: Settings): Promise<Entry> {
  const { timeLimit } = settings;
  const solve = [builtFile("cli/main.js"), "solve", file, "--json", "--time-limit", String(timeLimit)];
  return medianRun(PRODUCT, [process.execPath, ...solve], timeLimit + PRODUCT_GRACE_SECONDS, settings);
}

async function runBaseline(solver: SolverName, file: string, settings: Settings): Promise<Entry> {
  const { timeLimit } = settings;
  const node = solver === "CP-SAT" && existsSync(NEWER_NODE) ? NEWER_NODE : process.execPath;
  const command = [node, BASELINE, file, solver, String(timeLimit)];
  const entry = await medianRun(solver, command, timeLimit + GRACE_SECONDS, settings);
  const inTime = isFinished(entry.answer) && entry.seconds <= timeLimit;
  return inTime ? entry : { ...entry, seconds: timeLimit, unfinished: true };
}

/** A solve that does not finish is not repeated. */
async function medianRun(
  name: Entry["name"],
  command: string[],
  killAfterSeconds: number,
  { repeats, outputFile }: Settings,
): Promise<Entry> {
  const runs: Entry[] = [];
  while (runs.length < repeats) {
    const timing = await timeProcess(command, outputFile, killAfterSeconds);
    const printed = ANSWERED.includes(timing.exitCode ?? -1) ? readFileSync(outputFile, "utf8") : "";
    const run: Entry = { name, ...timing, answer: printed ? JSON.parse(printed) : undefined };
    if (name !== PARSING && !isFinished(run.answer)) return run;
    runs.push(run);
  }
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

function check(instance: Instance, entries: Entry[]): string[] {
  const answers = entries.flatMap(({ name, answer }) => (answer ? { name, answer } : []));
  const faults = answers.flatMap(({ name, answer }) => faultsOf(instance, answer).map((fault) => `${name}: ${fault}`));
  if (faults.length > 0) return faults;
  return answers.flatMap((claim) =>
    answers.flatMap((other) => {
      const disproved = contradiction(claim.answer, other.answer);
      return disproved ? `${claim.name} says that ${disproved}, which ${other.name} disproves` : [];
    }),
  );
}

function summaryOf({ status, tolerance, toleranceBound, cost, costBound }: Answer): Answer {
  return { status, tolerance, toleranceBound, cost, costBound };
}
