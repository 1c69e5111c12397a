/** Runs a built handler as AWS Lambda does. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { childrenOf, cleanEnv, type Env } from "./processes.js";

/** Of an event and of an answer, as JSON, in a synchronous invocation. */
export const PAYLOAD_BYTES = 6 * 2 ** 20;

const LAMBDA_ENV = {
  AWS_LAMBDA_FUNCTION_NAME: "fairmatch",
  AWS_LAMBDA_FUNCTION_VERSION: "$LATEST",
  AWS_LAMBDA_FUNCTION_MEMORY_SIZE: "4096",
  AWS_REGION: "us-east-1",
  AWS_ACCESS_KEY_ID: "made-up",
  AWS_SECRET_ACCESS_KEY: "made-up",
};

export class InvocationError extends Error {
  readonly reason: "event_too_large" | "answer_too_large" | "timed_out" | "died" | "threw";

  constructor(reason: InvocationError["reason"], detail: string) {
    super(`${reason}: ${detail}`);
    this.reason = reason;
  }
}

export interface Invocation {
  milliseconds: number;
  /** What was active when the handler returned, by `process.getActiveResourcesInfo`, less the runtime's own. */
  resources: string[];
  /** The ids of the processes below the handler's that lived then. */
  children: number[];
}

/**
 * Resolves once `file` is loaded. Invocations take turns, and between them the process and its children are frozen.
 * After a time-out or a death, the next invocation starts a new process.
 */
export async function startFunction(file: string, env: Env = {}) {
  const output = { stdout: "", stderr: "" };
  const invocations: Invocation[] = [];
  let sandbox = await startSandbox(file, env, output);
  let turn: Promise<unknown> = Promise.resolve();
  let isStopped = false;

  async function run(event: string, seconds: number) {
    if (Buffer.byteLength(event) > PAYLOAD_BYTES) throw new InvocationError("event_too_large", "over 6 MB");
    if (!isStopped && !sandbox.isAlive()) sandbox = await startSandbox(file, env, output);
    if (isStopped) await sandbox.kill();
    const { answer, error, ...invocation } = await sandbox.call(event, seconds);
    invocations.push(invocation);
    if (answer === undefined) throw new InvocationError("threw", `${error}`);
    if (Buffer.byteLength(answer) > PAYLOAD_BYTES) throw new InvocationError("answer_too_large", "over 6 MB");
    return JSON.parse(answer);
  }

  return {
    pid: () => sandbox.pid,
    /** From the latest start of a process until its handler was loaded. */
    initMilliseconds: () => sandbox.initMilliseconds,
    output,
    /** Those in which the handler returned or threw. */
    invocations,
    /** `seconds` is the function's time-out. Rejects with an `InvocationError`. */
    invoke: (event: unknown, seconds = 30) => {
      const answer = turn.then(() => run(JSON.stringify(event), seconds));
      turn = answer.catch(() => {});
      return answer;
    },
    /** Kills the process and its children, as a failure of the host would. */
    kill: () => sandbox.kill(),
    stop: async () => {
      isStopped = true;
      await sandbox.kill();
      await turn;
    },
  };
}

export type TestFunction = Awaited<ReturnType<typeof startFunction>>;

async function startSandbox(file: string, env: Env, output: { stdout: string; stderr: string }) {
  const startedAt = performance.now();
  const child = fork(new URL("lambda-runtime.mjs", import.meta.url), [file], {
    env: cleanEnv({ ...LAMBDA_ENV, ...env }),
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const pid = child.pid as number;
  const isAlive = () => child.exitCode === null && child.signalCode === null;
  const exited = once(child, "exit");
  const nextMessage = () =>
    Promise.race([
      once(child, "message").then(([message]) => message as { answer?: string; error?: string; resources: string[] }),
      exited.then(([code, signal]) =>
        Promise.reject(new InvocationError("died", `${signal ?? code}\n${output.stderr}`)),
      ),
    ]);
  const killAll = () => {
    if (isAlive()) for (const id of freeze(pid)) send(id, "SIGKILL");
  };
  // A frozen process could not notice that it is alone.
  process.once("exit", killAll);
  child.once("exit", () => process.off("exit", killAll));

  await nextMessage();
  const initMilliseconds = performance.now() - startedAt;
  let frozen = freeze(pid);
  return {
    pid,
    initMilliseconds,
    isAlive,
    kill: async () => {
      killAll();
      await exited;
    },
    call: async (event: string, seconds: number) => {
      const calledAt = performance.now();
      let hasOverrun = false;
      const timeOut = setTimeout(() => {
        hasOverrun = true;
        killAll();
      }, seconds * 1000);
      if (isAlive()) for (const id of frozen) send(id, "SIGCONT");
      child.send({ event, deadline: Date.now() + seconds * 1000 }, () => {});
      try {
        const outcome = await nextMessage();
        const milliseconds = performance.now() - calledAt;
        frozen = freeze(pid);
        return { ...outcome, milliseconds, children: frozen.slice(1) };
      } catch (error) {
        throw hasOverrun ? new InvocationError("timed_out", `after ${seconds} s`) : error;
      } finally {
        clearTimeout(timeOut);
      }
    },
  };
}

/** Stops a process and all below it, each before its children are listed. Returns their ids. */
function freeze(pid: number): number[] {
  send(pid, "SIGSTOP");
  return [pid, ...childrenOf(pid).flatMap(freeze)];
}

function send(pid: number, signal: NodeJS.Signals) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}
