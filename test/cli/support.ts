import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { builtFile } from "../../shared/built-file.js";

export const FILES = "test/shared/tables/files";

/** Runs among the made-up tables. A command is parted at spaces, and `more` are whole arguments. */
export function run(command: string, more: string[] = [], input?: unknown) {
  const args = [builtFile("cli/main.js"), ...command.split(" "), ...more];
  return spawnSync(process.execPath, args, { cwd: FILES, input: JSON.stringify(input), encoding: "utf8" });
}

export function solved(command: string, more: string[] = [], input?: unknown) {
  const { stdout, stderr, status } = run(`solve ${command} --json`, more, input);
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  expect(result.status).toBe("optimal");
  return result;
}

export const at = ({ assignments }, place: string) =>
  assignments.filter((seat) => seat.place === place).map(({ person }) => person);
