import type { Progress } from "../../shared/result.js";
import { count } from "../../shared/wording/numbers.js";
import { describeProgress } from "../../shared/wording/progress.js";
import { label, widthOf, within } from "./text.js";

export interface ProgressLine {
  update: (progress: Progress) => void;
  /** Erases the line. Call it before printing anything else. */
  clear: () => void;
}

const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[2K";

/** One line on standard error that keeps itself up to date. Where that is no terminal, nothing is written. */
export function progressLine(stream: NodeJS.WriteStream = process.stderr): ProgressLine {
  if (!stream.isTTY || process.env.TERM === "dumb") return { update: () => {}, clear: () => {} };
  let latest: Progress | undefined;
  let latestAt = 0;
  let timer: NodeJS.Timeout | undefined;

  const draw = (): void => {
    if (!latest) return;
    const seconds = latest.elapsedSeconds + (performance.now() - latestAt) / 1000;
    const clock = `${seconds.toFixed(1)} s  `;
    const room = Math.max(0, (stream.columns || 80) - 1 - clock.length);
    const words = within(describeProgress(latest, room, label), room);
    // It shows each small gain, where there is room for it.
    const cost = latest.cost === undefined ? "" : ` · cost ${count(latest.cost)}`;
    stream.write(ERASE_LINE + clock + words + (widthOf(words + cost) <= room ? cost : ""));
  };
  return {
    update: (progress) => {
      // A new phase is drawn at once, since it may hold up the timer.
      const isNewPhase = progress.phase !== latest?.phase;
      latest = progress;
      latestAt = performance.now();
      timer ??= setInterval(draw, REDRAW_MILLISECONDS).unref();
      if (isNewPhase) draw();
    },
    clear: () => {
      clearInterval(timer);
      if (latest) stream.write(ERASE_LINE);
      timer = undefined;
      latest = undefined;
    },
  };
}
