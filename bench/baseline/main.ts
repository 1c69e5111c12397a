/** The baseline as a process: `node main.js FILE SOLVER SECONDS` prints its answer as JSON. */
import { readFileSync } from "node:fs";
import { baseline } from "./baseline.js";
import type { SolverName } from "./solvers.js";

const [file, solver, seconds] = process.argv.slice(2);
const answer = await baseline(JSON.parse(readFileSync(file, "utf8")), solver as SolverName, Number(seconds));
// CP-SAT's threads would keep the process alive.
process.stdout.write(JSON.stringify(answer), () => process.exit(0));
