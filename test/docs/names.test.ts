// What the manual names must exist, and what exists must be in the manual.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { fairmatch } from "../support/processes.js";

const inDocs = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "examples/README.md", ...inDocs.map((name) => join("docs", name))];

const read = (path: string) => readFileSync(path, "utf8");
const found = (text: string, pattern: RegExp) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))];
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

test.each(PAGES)("every link of %s leads to a file, and to a heading there", (page) => {
  const broken = found(read(page), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split("#");
    const path = file ? join(dirname(page), file) : page;
    if (!existsSync(path)) return true;
    return anchor !== undefined && !found(read(path), /^#+ (.+)$/gm).some((heading) => anchorOf(heading) === anchor);
  });
  expect(broken).toEqual([]);
});

test("every command and flag is in the manual, and every flag of its commands exists", async () => {
  const helpOf = async (...command: string[]) => (await fairmatch([...command, "--help"]).exited).stdout;
  const commands = found(await helpOf(), /^ {2}(?!help)([a-z][a-z-]+) /gm);
  const helps = await Promise.all(commands.map((command) => helpOf(command)));
  const manual = PAGES.map(read).join("\n").replaceAll("\\\n", " ");
  const flagsIn = (text: string) => found(text, /(?<![\w-])(--[a-z][a-z-]+)/g);
  expect(commands.filter((command) => !read("docs/cli.md").includes(`\`${command}\``))).toEqual([]);
  expect(flagsIn(helps.join("\n")).filter((flag) => !flagsIn(manual).includes(flag))).toEqual([]);
  for (const [at, command] of commands.entries()) {
    const used = flagsIn(found(manual, new RegExp(`fairmatch ${command} ([^\`|\\n]*)`, "g")).join(" "));
    expect(flagsIn(helps[at]), command).toEqual(expect.arrayContaining(used));
  }
});

test("every setting is in the table of settings, and every example in the list of examples", () => {
  const settings = found(read("shared/service/settings.ts"), /^ {2}([A-Z][A-Z\d_]+):/gm);
  expect(settings.filter((name) => !read("docs/operations.md").includes(`\`${name}\``))).toEqual([]);
  const examples = readdirSync("examples").filter((name) => name !== "README.md");
  expect(examples.filter((name) => !read("examples/README.md").includes(`\`${name}\``))).toEqual([]);
});
