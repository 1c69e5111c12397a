import { EXIT } from "./exit.js";

/** npm and npx pass on a signal that the terminal has already sent, so one Ctrl-C can arrive twice. */
const ECHO_MILLISECONDS = 500;

/** Aborts at the first Ctrl-C or SIGTERM. A second one ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const interrupt = (): void => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
