// Installs what a fresh clone lacks, and builds. Plain JavaScript, since it runs before there is a compiler.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const manifestIn = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
const isInstalled = ([name, version]) =>
  existsSync(`node_modules/${name}/package.json`) && manifestIn(`node_modules/${name}`).version === version;

/** Through a shell, since on Windows npm is a batch file. */
function npm(args) {
  const { status } = spawnSync(`npm ${args}`, { shell: true, stdio: ["ignore", process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

const { dependencies, devDependencies } = manifestIn(".");
if (!Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing the npm packages.");
  npm("ci --include=dev --ignore-scripts --no-audit --no-fund");
}
npm("run --silent build");
