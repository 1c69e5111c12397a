import { setTimeout as sleep } from "node:timers/promises";
import { createLog, type Log } from "../../shared/service/log.js";
import { readSettings, type Settings, SetupError } from "../../shared/service/settings.js";
import { startWarnings } from "../../worker/warnings.js";
import { EXIT } from "../exit.js";

/** For whatever reads the log to take its last lines. */
const FLUSH_MS = 1000;

export interface Lifetime {
  settings: Settings;
  log: Log;
  /** Has a part that was just started stopped at the end, before those that were started earlier. */
  own: <Part extends { stop: () => unknown }>(part: Part) => Part;
  /** Resolves on SIGINT or SIGTERM. */
  signalled: Promise<void>;
}

/** Runs a server command until `live` resolves, stops its parts, and exits: with 2 if it was set up wrongly. */
export async function runUntilStopped(
  live: (lifetime: Lifetime) => Promise<unknown>,
  env = process.env,
): Promise<never> {
  const parts: { stop: () => unknown }[] = [];
  const own: Lifetime["own"] = (part) => {
    parts.unshift(part);
    return part;
  };
  // Kept after the first signal: npm passes Ctrl-C on, so it arrives twice, and stopping has time limits of its own.
  const signalled = new Promise<void>((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  try {
    const settings = readSettings(env);
    const log = createLog(settings);
    for (const warning of startWarnings(settings, env)) log.warn(warning);
    await live({ settings, log, own, signalled });
  } catch (error) {
    const isSetup = error instanceof SetupError;
    console.error(isSetup ? `error: ${error.message}` : error);
    process.exitCode = isSetup ? EXIT.badInput : EXIT.failure;
  }
  for (const part of parts) await part.stop();
  await Promise.race([new Promise((flushed) => process.stdout.write("", flushed)), sleep(FLUSH_MS)]);
  // A connection that is waiting for Redis to come back would keep the process alive.
  process.exit();
}
