import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { devNull } from "node:os";
import { builtFile } from "../../shared/built-file.js";
import { until } from "./until.js";

export type Env = Record<string, string>;

/** The developer's own settings must not reach a test: `REDIS_URL` may be a server that matters, and so may a proxy. */
const SETTING = /^(FAIRMATCH_.*|AWS_.*|REDIS_URL|PORT|HOST|(HTTPS?|NO)_PROXY|(https?|no)_proxy)$/;

/** Keeps AWS's clients from looking for credentials in the developer's files, or at the metadata address. */
export const NO_AWS_SEARCH: Env = {
  AWS_EC2_METADATA_DISABLED: "true",
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
};

export function cleanEnv(env: Env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !SETTING.test(name));
  return { ...Object.fromEntries(inherited), ...NO_AWS_SEARCH, ...env };
}

export function startProcess(command: string, args: string[], env: Env = {}, cwd?: string) {
  const child = spawn(command, args, { env: cleanEnv(env), cwd, stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  let closed = false;
  const exited = once(child, "close").then(([code]) => {
    closed = true;
    return { code: code as number | null, ...output };
  });
  return {
    pid: child.pid as number,
    output,
    exited,
    isAlive: () => !closed,
    /** Waits for a match in stdout. */
    said: (pattern: RegExp) =>
      until(() => {
        const match = pattern.exec(output.stdout);
        if (!match && closed) throw new Error(`Ended without saying ${pattern}:\n${output.stdout}${output.stderr}`);
        return match;
      }, `${pattern}`),
    stop: (signal: NodeJS.Signals = "SIGTERM") => {
      child.kill(signal);
      return exited;
    },
  };
}

export type TestProcess = ReturnType<typeof startProcess>;

/** The built command line, as a process of its own. */
export function fairmatch(args: string[], env: Env = {}, cwd?: string) {
  return startProcess(process.execPath, [builtFile("cli/main.js"), ...args], env, cwd);
}

export async function urlOf(server: TestProcess) {
  return (await server.said(/listening on (http[^"\s]+)/))[1];
}

function liveProcesses() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export const childrenOf = (pid: number) => liveProcesses().flatMap((row) => (row.parent === pid ? row.pid : []));
export const isRunning = (pid: number) => liveProcesses().some((row) => row.pid === pid);
