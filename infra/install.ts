import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { posix, win32 } from "node:path";
import { SetupError } from "../shared/service/settings.js";

interface PackageManager {
  /** Commands to run in order. The package's name is added to the last. */
  steps: string[][];
  needsRoot: boolean;
}

const MANAGERS = {
  "apt-get": { steps: [["update"], ["install", "-y", "--no-install-recommends"]], needsRoot: true },
  dnf: { steps: [["install", "-y"]], needsRoot: true },
  apk: { steps: [["add"]], needsRoot: true },
  pacman: { steps: [["-S", "--noconfirm", "--needed"]], needsRoot: true },
  zypper: { steps: [["--non-interactive", "install"]], needsRoot: true },
  brew: { steps: [["install"]], needsRoot: false },
} satisfies Record<string, PackageManager>;

type ManagerName = keyof typeof MANAGERS;

export interface Program {
  title: string;
  /** Names on the PATH, or whole paths, that it may go by. */
  commands: string[];
  packages: { default: string } & Partial<Record<ManagerName, string>>;
  /** What the user can do instead of installing it. */
  otherwise: string;
}

/** Where a command may be, in the order in which the platform's shell would look. */
export function pathsOf(
  command: string,
  platform: NodeJS.Platform,
  { PATH = "", PATHEXT }: NodeJS.ProcessEnv,
): string[] {
  const isWindows = platform === "win32";
  const { basename, delimiter, extname, join } = isWindows ? win32 : posix;
  const folders = (isWindows ? PATH.replaceAll('"', "") : PATH).split(delimiter).filter(Boolean);
  const paths = basename(command) === command ? folders.map((folder) => join(folder, command)) : [command];
  const endings = (PATHEXT || ".COM;.EXE;.BAT;.CMD").toLowerCase().split(";").filter(Boolean);
  if (!isWindows || endings.includes(extname(command).toLowerCase())) return paths;
  return paths.flatMap((path) => endings.map((ending) => path + ending));
}

export function findCommand(...commands: string[]): string | undefined {
  const candidates = commands.flatMap((command) => pathsOf(command, process.platform, process.env));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

/**
 * The program's path. If it is missing, it is installed with the system's package manager, saying so. No password is
 * ever asked for: where one would be needed, the `SetupError` gives the one command to run.
 */
export function ensureInstalled({ title, commands, packages, otherwise }: Program): string {
  const present = findCommand(...commands);
  if (present) return present;
  const name = (Object.keys(MANAGERS) as ManagerName[]).find((manager) => findCommand(manager));
  if (!name)
    throw new SetupError(`${title} is missing, and no known package manager is here. Install it, or ${otherwise}.`);

  const { steps, needsRoot } = MANAGERS[name];
  const withSudo = needsRoot && process.getuid?.() !== 0;
  const lines = steps.map((step) => [name, ...step]);
  lines[lines.length - 1].push(packages[name] ?? packages.default);
  const shown = lines.map((line) => `${withSudo ? "sudo " : ""}${line.join(" ")}`).join(" && ");

  if (!withSudo || spawnSync("sudo", ["-n", "true"]).status === 0) {
    console.error(`${title} is missing. Installing it: ${shown}`);
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    // An update that fails for one source does not stop the installation, so only the outcome is judged.
    for (const line of lines) {
      const [command, ...args] = withSudo ? ["sudo", "-n", ...line] : line;
      spawnSync(command, args, { env, stdio: ["ignore", process.stderr, process.stderr] });
    }
  }
  const installed = findCommand(...commands);
  if (installed) return installed;
  throw new SetupError(
    `${title} is missing, and could not be installed from here. Run this, or ${otherwise}:\n\n  ${shown}\n`,
  );
}
