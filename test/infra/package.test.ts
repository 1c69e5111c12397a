// These install from the npm registry, or from npm's cache where that has the packages.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { follow, RECIPES } from "../docs/recipes.js";
import { scratchFolder } from "../support/folder.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { startProcess, urlOf } from "../support/processes.js";

const NPM = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };

async function run(folder: string, command: string, ...args: string[]) {
  const { code, stdout, stderr } = await startProcess(command, args, NPM, folder).exited;
  expect(code, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** What a fresh clone of the working tree would hold. */
function freshCopy() {
  const folder = scratchFolder();
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    encoding: "utf8",
  });
  for (const file of listed.split("\0").filter(existsSync)) cpSync(file, join(folder, file));
  return folder;
}

const CONSUMER = `
import { type Instance, readTables, solve } from "fairmatch";
import { FairmatchClient, type Job } from "fairmatch/client";
import { handler } from "fairmatch/lambda";

const instance: Instance = ${JSON.stringify(SMALL)};
const client = new FairmatchClient({ url: process.argv[2] });
const job: Job = await client.wait((await client.submit({ instance })).id);
const { cost } = await solve(instance);
// @ts-expect-error: a cost is a number.
cost satisfies string | undefined;
const bytes = Buffer.from("id,group,eligible,age\\np,a,Caf\\xE9,9", "latin1");
const { notices } = await readTables({ people: { name: "people.csv", bytes } });
console.log(cost, job.summary?.cost, typeof handler, notices[0].code);
`;

async function expectToWorkWhenInstalled(source: string) {
  const project = scratchFolder();
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(join(project, "consumer.ts"), CONSUMER);
  await run(project, "npm", "install", source);
  const bin = join(project, "node_modules/.bin/fairmatch");
  const solved = await run(project, bin, "solve", "node_modules/fairmatch/examples/schools.json", "--json");
  expect(JSON.parse(solved).status).toBe("optimal");

  const server = startProcess(bin, ["serve"], { PORT: "0" }, project);
  onTestFinished(async () => void (await server.stop()));
  const url = await urlOf(server);
  for (const path of ["/", "/openapi.json", "/docs/swagger-ui.css"]) expect((await call(url + path)).status).toBe(200);
  const types = ["--types", "node", "--typeRoots", resolve("node_modules/@types"), "--skipLibCheck"];
  await run(project, resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", ...types, "consumer.ts");
  expect(await run(project, process.execPath, "consumer.js", url)).toBe("5 5 function unused_column\n");
  return project;
}

test("on a fresh clone the demo sets itself up and runs, the packed package works, and so do the recipes in both", {
  timeout: 900_000,
}, async () => {
  const clone = freshCopy();
  const shown = await run(clone, "npm", "run", "demo");
  expect(shown).toMatch(/optimal[\s\S]*job\.completed/i);
  await run(clone, "npm", "pack");
  const packed = readdirSync(clone).find((name) => name.endsWith(".tgz")) as string;
  const project = await expectToWorkWhenInstalled(join(clone, packed));
  cpSync(join(project, "node_modules/fairmatch/examples"), join(project, "examples"), { recursive: true });
  for (const folder of [clone, project]) for (const recipe of RECIPES) await follow(recipe, folder);
});

test("the package works when installed from a git URL", { timeout: 600_000 }, async () => {
  const repository = freshCopy();
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "test"]])
    await run(repository, "git", ...args);
  await expectToWorkWhenInstalled(`git+file://${repository}`);
});
