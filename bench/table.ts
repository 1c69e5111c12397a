/** The run as a Markdown table, with a row for each reference of each contest. */
import { gapsOf, hasMatching } from "./answers.js";
import { type Contest, type Entry, PARSING } from "./contest.js";
import { formatCount, formatRatio, formatSeconds } from "./format.js";
import { verdictOf } from "./targets.js";

const NONE = "–";
const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

const COLUMNS = {
  Instance: "---",
  People: "--:",
  Answer: "---",
  Gap: "--:",
  Time: "--:",
  Memory: "--:",
  Reference: "---",
  "Its time": "--:",
  "Its memory": "--:",
  Ratio: "--:",
  Target: "---",
};

export const TABLE_HEAD = [row(Object.keys(COLUMNS)), row(Object.values(COLUMNS))].join("\n");

export function tableRows(contest: Contest): string {
  const { name, people, product, references } = contest;
  const verdict = verdictOf(contest);
  const target = verdict ? `${verdict.target}: ${verdict.met ? "met" : "**missed**"}` : NONE;
  const own = [name, formatCount(people), outcome(product), gap(product), ...usage(product)];
  if (references.length === 0) return row([...own, NONE, NONE, NONE, NONE, target]);
  const rows = references.map((reference, index) =>
    row([
      ...(index === 0 ? own : own.map(() => "")),
      reference.name === PARSING ? PARSING : `${reference.name}: ${outcome(reference)}`,
      ...usage(reference),
      formatRatio(product, reference),
      index === 0 ? target : "",
    ]),
  );
  return rows.join("\n");
}

function outcome({ answer, killed }: Entry): string {
  if (!answer) return killed ? "killed" : "crashed";
  if (!hasMatching(answer)) return answer.status;
  const cost = answer.cost === undefined ? "" : `, cost ${formatCount(answer.cost)}`;
  return `${answer.status}, tolerance ${answer.tolerance}${cost}`;
}

function gap({ answer }: Entry): string {
  if (!answer || !hasMatching(answer)) return NONE;
  const { tolerance, cost } = gapsOf(answer);
  if (tolerance > 0) return `${tolerance} in tolerance`;
  if (cost === Infinity) return "no bound";
  return cost === 0 ? "0" : `${Number((100 * cost).toPrecision(2))} %`;
}

function usage({ seconds, peakBytes }: Entry): string[] {
  return [formatSeconds(seconds), peakBytes ? `${formatCount(Math.round(peakBytes / 1e6))} MB` : NONE];
}
