import type { Explanation, Remedy } from "../../shared/result.js";
import { remediesTitle } from "../../shared/wording/outcome.js";
import { printable } from "./text.js";

/** Why there is no allocation, and what would give one. */
export function explanationLines(explanation: Explanation): string[] {
  const { message, smallestTolerance, workingTolerance, remedies = [] } = explanation;
  const tolerance = smallestTolerance ?? workingTolerance;
  const lines = ["Why", `  ${printable(message)}`];
  if (tolerance !== undefined) lines.push(`  To get an allocation, run again with --tolerance ${tolerance}`);
  if (remedies.length === 0) return lines;
  return [...lines, "", remediesTitle(explanation), ...remedies.map(remedyLine)];
}

function remedyLine(remedy: Remedy): string {
  const flag = flagOf(remedy);
  return `  ${printable(remedy.message)}${flag ? ` (${flag})` : ""}`;
}

function flagOf({ kind, edits }: Remedy): string | undefined {
  if (kind === "allow-unplaced" || kind === "optional-places") return `--${kind}`;
  return kind === "higher-worst-cost" ? `--worst-cost ${edits[0].value}` : undefined;
}
