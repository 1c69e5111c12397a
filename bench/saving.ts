/**
 * What `onBest` takes of a solve's time when it packs each result as the worker does, and how long an improvement waits for
 * it. `npm run bench:saving [-- FAMILY:PEOPLE:SECONDS ...]`.
 */
import { pack } from "../shared/service/packing.js";
import { type Progress, type Result, solve } from "../solver/index.js";
import { type Family, generate } from "./families.js";
import { formatCount, formatPercent, formatSeconds } from "./format.js";

const ROWS = ["city-attributes:30000:30", "city-cost:1000000:180"];
const HEARTBEAT_MS = 2;
const COLUMNS = ["Instance", "Solve", "Calls", "First call", "Longest call", "Highest share", "Longest wait"];

const seconds = (): number => performance.now() / 1000;
const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;

async function measure(family: Family, size: number, timeLimitSeconds: number): Promise<string> {
  const instance = generate(family, size);
  const started = seconds();
  const calls: { began: number; took: number; share: number; waited: number }[] = [];
  let figures: string | undefined;
  let improvedAt: number | undefined;
  let spent = 0;
  // Building a result blocks this thread, so it began after the last heartbeat.
  let lastBeat = started;
  const heartbeat = setInterval(() => {
    lastBeat = seconds();
  }, HEARTBEAT_MS);

  const onProgress = ({ objectives }: Progress): void => {
    lastBeat = seconds();
    if (JSON.stringify(objectives) !== figures) improvedAt ??= lastBeat;
    figures = JSON.stringify(objectives);
  };
  const onBest = (result: Result): void => {
    const waited = seconds() - (improvedAt ?? lastBeat);
    improvedAt = undefined;
    pack(result);
    const took = seconds() - lastBeat;
    spent += took;
    calls.push({ began: lastBeat - started, took, share: spent / (seconds() - started), waited });
  };
  // With no gap allowed, the solve goes on improving.
  await solve(instance, { timeLimitSeconds, relativeGap: 0, onProgress, onBest });
  clearInterval(heartbeat);

  const most = (field: "took" | "share" | "waited"): number => Math.max(...calls.map((call) => call[field]));
  const ofCalls =
    calls.length === 0
      ? ["–", "–", "–", "–"]
      : [
          ...[calls[0].began, most("took")].map(formatSeconds),
          formatPercent(most("share")),
          formatSeconds(most("waited")),
        ];
  return row([
    `\`${family}\`, ${formatCount(size)}`,
    formatSeconds(seconds() - started),
    `${calls.length}`,
    ...ofCalls,
  ]);
}

console.log([row(COLUMNS), row(COLUMNS.map(() => "---"))].join("\n"));
const given = process.argv.slice(2);
for (const [family, size, limit] of (given.length > 0 ? given : ROWS).map((text) => text.split(":")))
  console.log(await measure(family as Family, Number(size), Number(limit)));
