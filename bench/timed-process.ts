import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";

export interface Timing {
  seconds: number;
  /** Absent where the system does not tell: it is read from Linux's /proc. */
  peakBytes: number | undefined;
  /** Null if a signal ended it. */
  exitCode: number | null;
  killed: boolean;
  stderr: string;
}

const SAMPLE_MILLISECONDS = 10;

/** Runs a whole process with its output going to a file, and kills it after `killAfterSeconds`. */
export async function timeProcess(
  [command, ...args]: string[],
  outputFile: string,
  killAfterSeconds: number,
): Promise<Timing> {
  const output = openSync(outputFile, "w");
  const child = spawn(command, args, { stdio: ["ignore", output, "pipe"] });
  // Only now, as forking takes longer the more memory this process holds.
  const start = performance.now();
  closeSync(output);

  let stderr = "";
  let peakBytes: number | undefined;
  child.stderr?.on("data", (chunk) => {
    stderr += chunk;
  });
  const sampler = setInterval(() => {
    peakBytes = peakOf(child.pid) ?? peakBytes;
  }, SAMPLE_MILLISECONDS);
  const killer = setTimeout(() => child.kill("SIGKILL"), 1000 * killAfterSeconds);
  try {
    const [exitCode] = await once(child, "close");
    return { seconds: (performance.now() - start) / 1000, peakBytes, exitCode, killed: child.killed, stderr };
  } finally {
    clearInterval(sampler);
    clearTimeout(killer);
  }
}

/** The kernel's high-water mark. A child's own `maxRSS` would not do: it starts from its parent's. */
function peakOf(pid: number | undefined): number | undefined {
  try {
    const match = /VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, "utf8"));
    return match ? 1024 * Number(match[1]) : undefined;
  } catch {
    return undefined;
  }
}
