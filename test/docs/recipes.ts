/** Does what a recipe's page says, and holds it to the output that the page shows. */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { type Env, startProcess, type TestProcess, urlOf } from "../support/processes.js";
import { blocksOf } from "./pages.js";

export const RECIPES = readdirSync("docs/recipes").filter((name) => name !== "README.md");

/** `npx` must find the fairmatch under test, and never look for another. */
const OFFLINE = { npm_config_offline: "true", npm_config_update_notifier: "false" };
const EXIT_CODES = { "infeasible:": 3, "error:": 2 };

const squeezed = (text: string) =>
  text
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter(Boolean);

/** Each line that is shown was printed, in that order. `…` stands for any text. */
function expectLines(printed: string, shown: string) {
  let rest = squeezed(printed);
  for (const line of squeezed(shown)) {
    const parts = line.split("…").map((part) => part.replace(/[^\w\s]/g, (sign) => `\\${sign}`));
    const at = rest.findIndex((own) => new RegExp(`^${parts.join(".+")}$`).test(own));
    expect(at, `"${line}" in\n${printed}`).not.toBe(-1);
    rest = rest.slice(at + 1);
  }
}

/**
 * Runs each `sh` block, after which a `text` block is its output, and saves each block that has a title. The service that a
 * page starts gets a free port, which the later commands are told.
 */
export async function follow(recipe: string, folder: string) {
  const blocks = blocksOf(join("docs/recipes", recipe));
  const env: Env = { ...OFFLINE };
  let service: TestProcess | undefined;
  try {
    for (const [at, { language, name, text }] of blocks.entries()) {
      if (name) writeFileSync(join(folder, name), text);
      else if (text === "npx fairmatch serve\n") {
        service = await serve(folder);
        env.FAIRMATCH_URL = await urlOf(service);
      } else if (language === "sh") {
        const shown = blocks[at + 1]?.language === "text" ? blocks[at + 1].text : "";
        const { code, stdout, stderr } = await startProcess("sh", ["-ec", text], env, folder).exited;
        const expected = Object.entries(EXIT_CODES).find(([start]) => shown.startsWith(start))?.[1] ?? 0;
        expect(code, `${text}\n${stderr}${stdout}`).toBe(expected);
        expectLines(stderr + stdout, shown);
      } else expect([blocks[at - 1]?.language, language], `nothing checks\n${text}`).toEqual(["sh", "text"]);
    }
  } finally {
    await service?.stop();
  }
}

/** Without `npx`, which would not pass on the signal that stops it. */
async function serve(folder: string) {
  const locate = ["--input-type=module", "-e", 'console.log(import.meta.resolve("fairmatch/package.json"))'];
  const { stdout } = await startProcess(process.execPath, locate, {}, folder).exited;
  const main = fileURLToPath(new URL("dist/cli/main.js", stdout.trim()));
  return startProcess(process.execPath, [main, "serve"], { PORT: "0", FAIRMATCH_DATA_DIR: scratchFolder() }, folder);
}
