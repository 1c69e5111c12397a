/** `npm run bench`. The table goes to stdout, row by row. Exits with 1 if an answer is wrong, whatever the times. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { CP_SAT_MODULE, type SolverName } from "./baseline/solvers.js";
import { chartOf } from "./chart.js";
import { type Contest, runContest, type Work } from "./contest.js";
import { generate } from "./families.js";
import { type Flags, readFlags } from "./flags.js";
import { LOTTERY_HEAD, lotteryRow } from "./lottery/share.js";
import { TABLE_HEAD, tableRows } from "./table.js";
import { hasTarget, TARGET_SIZES } from "./targets.js";

function installedSolvers(): SolverName[] {
  try {
    import.meta.resolve(CP_SAT_MODULE);
    return ["HiGHS", "CP-SAT"];
  } catch {
    return ["HiGHS"];
  }
}

/** Each generated instance takes the place of the one before. */
function* works({ families, sizes, seed, files }: Flags, directory: string): Generator<Work> {
  const file = join(directory, "instance.json");
  for (const size of sizes ?? TARGET_SIZES) {
    for (const family of families) {
      if (!sizes && !hasTarget(family, size)) continue;
      writeFileSync(file, JSON.stringify(generate(family, size, seed)));
      yield { name: family, file, origin: { family, size } };
    }
  }
  for (const given of files) yield { name: basename(given, ".json"), file: resolve(given) };
}

const flags = readFlags();
const { seed, timeLimit, repeats, chart } = flags;
const directory = mkdtempSync(join(tmpdir(), "fairmatch-bench-"));
process.on("exit", () => rmSync(directory, { recursive: true }));
process.on("SIGINT", () => process.exit(130));
const solvers = flags.baseline ? installedSolvers() : [];
const settings = { timeLimit, repeats, solvers, outputFile: join(directory, "answer.json") };

const machine = `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "unknown make"}`;
const method = `Seed ${seed}, time limit ${timeLimit} s, ${repeats === 1 ? "single runs" : `median of ${repeats} runs`}`;
console.log(`${machine}. ${method}.\n\n${flags.lottery ? LOTTERY_HEAD : TABLE_HEAD}`);

const contests: Contest[] = [];
for (const work of works(flags, directory)) {
  if (flags.lottery) {
    console.log(await lotteryRow(work, settings));
    continue;
  }
  const contest = await runContest(work, settings);
  contests.push(contest);
  console.log(tableRows(contest));
  for (const fault of contest.faults) console.error(`${work.name}: ${fault}`);
  if (contest.faults.length > 0) process.exitCode = 1;
  if (chart) writeFileSync(chart, chartOf(contests));
}
