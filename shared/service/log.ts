import { type Logger, pino } from "pino";
import type { Settings } from "./settings.js";

export type Log = Logger;

/** JSON lines on stdout. Callers log ids, states and sizes: never a person, metadata, a URL or a key. */
export function createLog(settings: Settings): Log {
  return pino(
    {
      level: settings.FAIRMATCH_LOG_LEVEL,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { error: describeError },
    },
    process.stdout,
  );
}

/** Keeps the kind of an error and where it arose. Its message and other fields can quote input or a password. */
function describeError(error: NodeJS.ErrnoException): object {
  const frames = error.stack?.replace(error.message, "").match(/(?<=^ {4}at ).*/gm);
  return { type: error.name, code: error.code, frames };
}
