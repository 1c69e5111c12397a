import { accessSync, closeSync, constants, existsSync, openSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import type { TableFile } from "../shared/tables/sheet.js";
import { UsageError } from "./exit.js";

export const STANDARD_INPUT = "-";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

export function fileError(action: "read" | "write", path: string, error: unknown): UsageError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new UsageError(`cannot ${action} ${path}: ${CAUSES[code] ?? message}`);
}

export async function readInput(path: string): Promise<TableFile> {
  try {
    if (path === STANDARD_INPUT) return { name: "standard input", bytes: await buffer(process.stdin) };
    return { name: path, bytes: readFileSync(path) };
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function isTablePath(path: string): boolean {
  return /\.(csv|tsv|xlsx|ods)$/i.test(path);
}

/** Refuses a path that cannot be written, or that is one of `inputs`, without touching it. */
export function assertCanWrite(path: string, inputs: string[]): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(CAUSES.EISDIR);
    if (!existing && !statSync(dirname(path)).isDirectory()) throw new Error(CAUSES.ENOTDIR);
    accessSync(existing ? path : dirname(path), constants.W_OK);
    if (!existing) return;
    if (inputs.some((input) => existsSync(input) && isSameFile(path, input))) throw new Error("it is an input");
    // On Windows, only opening a file shows that a spreadsheet has locked it.
    if (existing.isFile()) closeSync(openSync(path, constants.O_WRONLY));
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** On Windows a file's number may be too large for a `number`, and some of its file systems give all files 0. */
function isSameFile(...paths: [string, string]): boolean {
  const [one, other] = paths.map((path) => statSync(path, { bigint: true }));
  if (one.ino !== other.ino || one.dev !== other.dev) return false;
  return one.ino !== 0n || realpathSync.native(paths[0]) === realpathSync.native(paths[1]);
}
