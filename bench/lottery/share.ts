/** What the lottery adds to a solve: the time of its steps, against the rest of the whole process. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { hasMatching } from "../answers.js";
import { runProduct, type Settings, type Work } from "../contest.js";
import { formatSeconds } from "../format.js";
import type { StepSeconds } from "./steps.js";

const STEPS = fileURLToPath(new URL("steps.js", import.meta.url));

export const LOTTERY_HEAD = `| Instance | Solve | Drawing | Renumbering | Dealing | Added |\n${"| --- ".repeat(6)}|`;

export async function lotteryRow(work: Work, settings: Settings): Promise<string> {
  const { name, file } = work;
  const product = await runProduct(work, settings);
  if (!hasMatching(product.answer)) return `| \`${name}\` | no allocation |${" – |".repeat(4)}`;
  const runs = Array.from({ length: settings.repeats }, (): number[] => {
    const printed = execFileSync(process.execPath, ["--expose-gc", STEPS, file, settings.outputFile], {
      encoding: "utf8",
    });
    return Object.values(JSON.parse(printed) as StepSeconds);
  });
  const total = (steps: number[]): number => steps.reduce((sum, seconds) => sum + seconds);
  const steps = runs.sort((a, b) => total(a) - total(b))[runs.length >> 1];
  const added = (100 * total(steps)) / (product.seconds - total(steps));
  return `| \`${name}\` | ${[product.seconds, ...steps].map(formatSeconds).join(" | ")} | ${added.toFixed(1)} % |`;
}
