import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { findCommand, pathsOf } from "../../infra/install.js";
import { ensureRedis } from "../../infra/redis/process.js";
import { dockerAnswers } from "../support/docker.js";
import { scratchFolder } from "../support/folder.js";

const CHMOD = findCommand("chmod");

/** A machine whose PATH holds nothing but these shell scripts. */
function machineWith(uid: number, scripts: Record<string, string>) {
  const folder = scratchFolder();
  for (const [name, body] of Object.entries(scripts)) {
    writeFileSync(join(folder, name), `#!/bin/sh\necho "${name} $*" >> "$PATH/calls"\n${body}\n`, { mode: 0o755 });
  }
  vi.stubEnv("PATH", folder);
  vi.spyOn(process as { getuid: () => number }, "getuid").mockReturnValue(uid);
  const said = vi.spyOn(console, "error").mockImplementation(() => {});
  return { folder, said, calls: () => readFileSync(join(folder, "calls"), "utf8").trim().split("\n") };
}
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const INSTALLS = `[ "$1" = install ] && : > "$PATH/redis-server" && ${CHMOD} +x "$PATH/redis-server"`;
const APT = "apt-get install -y --no-install-recommends redis-server";

test("a missing Redis is installed once, saying so", () => {
  const { folder, said, calls } = machineWith(0, { "apt-get": INSTALLS });
  expect([ensureRedis(), ensureRedis()]).toEqual(Array(2).fill(join(folder, "redis-server")));
  expect(calls()).toEqual(["apt-get update", APT]);
  expect(said.mock.calls).toEqual([[expect.stringContaining("Installing")]]);
});

test("sudo is used where it asks for no password, and never with Homebrew", () => {
  const linux = machineWith(1000, { dnf: INSTALLS, sudo: 'shift; [ "$1" = true ] || "$@"' });
  ensureRedis();
  expect(linux.calls()).toContain("sudo -n dnf install -y redis");
  const mac = machineWith(501, { brew: INSTALLS, sudo: "" });
  ensureRedis();
  expect(mac.calls()).toEqual(["brew install redis"]);
});

test("where installing is not allowed, the one command to run is given", () => {
  const { calls } = machineWith(1000, { "apt-get": INSTALLS, sudo: "exit 1" });
  expect(ensureRedis).toThrow(`sudo apt-get update && sudo ${APT}`);
  expect(calls()).toEqual(["sudo -n true"]);
});

test("with no package manager, the other way is named", () => {
  machineWith(0, {});
  expect(ensureRedis).toThrow("REDIS_URL");
});

test("on Windows, Redis is not looked for, and the other ways are named", () => {
  expect(() => ensureRedis("win32")).toThrow(/REDIS_URL.*WSL/);
});

test.each([
  ["git", "linux", { PATH: "/a::/b", PATHEXT: ".EXE" }, ["/a/git", "/b/git"]],
  ["/opt/git", "darwin", { PATH: "/a" }, ["/opt/git"]],
  ["git", "win32", { PATH: '"C:\\a b";;D:\\', PATHEXT: ".EXE" }, ["C:\\a b\\git.exe", "D:\\git.exe"]],
  ["git.EXE", "win32", { PATH: "C:\\a" }, ["C:\\a\\git.EXE"]],
  ["C:\\b\\npm", "win32", { PATH: "C:\\a", PATHEXT: ".EXE;.CMD;" }, ["C:\\b\\npm.exe", "C:\\b\\npm.cmd"]],
] as const)("%s is looked for as %s does", (command, platform, env, paths) => {
  expect(pathsOf(command, platform, env)).toEqual(paths);
});

test.each([
  ["exit 0", true],
  ["exit 1", false],
])("containers are used only if the engine answers the client: %s", async (script, expected) => {
  const { folder } = machineWith(0, { docker: script });
  expect(await dockerAnswers({ PATH: folder, DOCKER_HOST: `unix://${folder}/engine` })).toBe(expected);
});
