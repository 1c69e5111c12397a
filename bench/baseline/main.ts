/** The baseline as a process: `node main.js FILE SOLVER SECONDS STYLE` prints its answer as JSON. */
import { readFileSync } from "node:fs";
import { baseline } from "./baseline.js";
import { TOO_LARGE, TooLarge } from "./size.js";
import type { SolverName } from "./solvers.js";
import type { Style } from "./style.js";

const [file, solver, seconds, style] = process.argv.slice(2) as [string, SolverName, string, Style];
const answer = await baseline(JSON.parse(readFileSync(file, "utf8")), solver, Number(seconds), style).catch((error) => {
  if (error instanceof TooLarge) process.exit(TOO_LARGE);
  throw error;
});
// CP-SAT's threads would keep the process alive.
process.stdout.write(JSON.stringify(answer), () => process.exit(0));
