import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { builtFile } from "../../shared/built-file.js";
import { endless } from "../support/instances.js";

const MAIN = builtFile("cli/main.js");
const SCHOOLS = "examples/schools.json";
const TEAMS = "examples/teams-infeasible.json";
const folder = mkdtempSync(join(tmpdir(), "fairmatch-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

function run(args: string[], input?: unknown) {
  const text = typeof input === "object" ? JSON.stringify(input) : (input as string | undefined);
  return spawnSync(process.execPath, [MAIN, ...args], { input: text, encoding: "utf8", maxBuffer: 2 ** 28 });
}

function saved(name: string, value: unknown) {
  writeFileSync(join(folder, name), JSON.stringify(value));
  return join(folder, name);
}

const crowd = { places: [{ id: "x" }], people: Array.from({ length: 25_001 }, (_, id) => ({ id, group: id % 2 })) };

test("solve prints a summary with a bar per place", () => {
  const { status, stdout, stderr } = run(["solve", SCHOOLS]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^optimal: /);
  expect(stdout).toMatch(/cost +438 \(the lowest possible\)/);
  expect(stdout.match(/█+░+▓+/g)).toHaveLength(8);
});

test("notices go to standard error, for tables and for JSON", () => {
  const grid = ["solve", "test/shared/tables/files/grid-by-rank.csv", "--group-column", "Gender", "--json"];
  const { stdout, stderr } = run([...grid, "--id-column", "Name", "--id-column", "Gender"]);
  expect(JSON.parse(stdout).assignments[0].person).toBe("Ada F");
  expect(stderr).toMatch(/^notice: .*these columns were not used: "Timestamp"\.\n$/);
  expect(run([...grid, "--ignore-column", "Timestamp"]).stderr).toBe("");
  const people = ["arts", "Arts"].map((group, id) => ({ id, group }));
  expect(run(["solve", "-"], { places: [{ id: "x" }], people }).stderr).toMatch(/^notice: .*"arts" and "Arts"/);
});

test.each([
  ["--group-column", /--group-column: is given twice.*--balance/],
  ["--choice-columns", /parted by \|/],
  ["--places", /given twice/],
])("%s is refused when it is given twice", (flag, message) => {
  const { status, stderr } = run(["solve", "examples/pupils.csv", flag, "group", flag, "id"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("tables give the same answer as JSON, and flags overrule the file", () => {
  const flags = ["--json", "--tolerance", "1", "--measure", "proportional", "--seed", "3", "--relative-gap", "0"];
  const fromJson = JSON.parse(run(["solve", SCHOOLS, ...flags]).stdout);
  const tables = ["--people", "examples/pupils.csv", "--places", "examples/schools.csv"];
  expect(fromJson).toMatchObject({ status: "optimal", tolerance: 1 });
  expect(JSON.parse(run(["solve", ...tables, ...flags]).stdout)).toMatchObject({ tolerance: 1, cost: fromJson.cost });
});

test("a long result goes through a pipe whole", () => {
  const { assignments } = JSON.parse(run(["solve", "-", "--json"], crowd).stdout);
  expect(assignments).toEqual(crowd.people.map(({ id }) => ({ person: String(id), place: "x" })));
});

test("a reader that leaves early causes no failure", async () => {
  const child = spawn(process.execPath, [MAIN, "solve", saved("crowd.json", crowd), "--json"]);
  child.stdout.once("data", () => child.stdout.destroy());
  const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect([code, errors.join("")]).toEqual([0, ""]);
});

test("solving JSON loads no table, Redis or HTTP library", () => {
  const env = { ...process.env, NODE_DEBUG: "esm" };
  const { stderr } = spawnSync(process.execPath, [MAIN, "solve", SCHOOLS], {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect(stderr).toContain("cli/");
  expect(stderr).not.toMatch(/node_modules\/(csv-parse|fflate|\w+-excel-file|ioredis|bullmq|hono|undici)\//);
});

test("infeasible exits with 3 and says what to do; unknown exits with 4", () => {
  expect(run(["solve", TEAMS])).toMatchObject({ status: 3, stdout: expect.stringContaining("--tolerance 3") });
  expect(run(["solve", TEAMS, "--tolerance", "3"]).status).toBe(0);
  expect(run(["solve", TEAMS, "--algorithm", "search", "--time-limit", "1"]).status).toBe(4);
});

const person = { id: "p", group: "a" };
test.each<[string[], string, unknown?]>([
  [[], "Usage"],
  [["solve"], "give a JSON file"],
  [["solve", SCHOOLS, "--fast"], "unknown option"],
  [["solve", "absent.json"], "cannot read absent.json: there is no such file"],
  [["solve", SCHOOLS, "--time-limit", "soon"], "--time-limit: expected number"],
  [["solve", SCHOOLS, "--tolerance", "-1"], "--tolerance: expected a whole number"],
  [["solve", SCHOOLS, "--algorithm", "magic"], "--algorithm: "],
  [["solve", SCHOOLS, "--algorithm", "two-groups"], "two-groups"],
  [["solve", SCHOOLS, "--places", "examples/schools.csv"], "--places is for tables"],
  [["solve", SCHOOLS, "--out", "result.pdf"], "must end in .json, .csv or .xlsx"],
  [["solve", "absent.json", "--out", "no/such/folder.csv"], "cannot write no/such/folder.csv"],
  [["solve", "-"], "standard input, line 1, column 2", "{,"],
  [["solve", "-"], "expected object", "[]"],
  [["solve", "-"], "colour: unknown key", { places: [], people: [], colour: 1 }],
  [["solve", "-"], "people[1].id: is repeated", { places: [], people: [person, person] }],
  [["analyze", "-"], "is not the id of a place", { places: [], people: [{ ...person, eligible: ["x"] }] }],
  [["verify", SCHOOLS], "and then a result"],
  [["verify", "-", "-"], "only one file can be -"],
])("%j exits with 2: %s", (args, message, input) => {
  expect(run(args, input)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--out will not overwrite an input", () => {
  const path = join(folder, "people.csv");
  copyFileSync("examples/volunteers.csv", path);
  expect(run(["solve", path, "--out", path]).stderr).toContain("it is an input");
  expect(readFileSync(path)).toEqual(readFileSync("examples/volunteers.csv"));
});

test.each(["json", "csv", "xlsx"])(
  "verify and --start accept what --out wrote as %s, but not at a stricter tolerance",
  (ending) => {
    const path = join(folder, `result.${ending}`);
    expect(run(["solve", "examples/placements.json", "--out", path]).status).toBe(0);
    const verify = ["verify", "examples/placements.json", path];
    expect(JSON.parse(run([...verify, "--json"]).stdout)).toMatchObject({ valid: true, cost: 3890 });
    expect(run([...verify, "--tolerance", "0"])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Not valid/),
    });
    // There is no time to find that cost again.
    const goOn = ["solve", "examples/placements.json", "--start", path, "--time-limit", "0.001", "--json"];
    expect(JSON.parse(run(goOn).stdout).cost).toBe(3890);
    expect(run([...goOn, "--tolerance", "0"])).toMatchObject({ status: 2, stderr: expect.stringContaining("start: ") });
  },
);

test("verify counts a certificate again", () => {
  const result = run(["solve", TEAMS, "--json"]).stdout;
  expect(run(["verify", TEAMS, "-"], result)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("certificate"),
  });
});

test("analyze shows the structure and the plan", () => {
  expect(run(["analyze", SCHOOLS]).stdout).toMatch(/Eligible pairs +1,080.*Plan\n {2}\w/s);
  expect(JSON.parse(run(["analyze", SCHOOLS, "--json"]).stdout).structure.people).toBe(360);
});

test("ids cannot send escapes to the terminal", () => {
  const id = "\u001b[2J\u009b\u202e";
  const solvable = { places: [{ id }], people: [{ id, group: id }] };
  for (const instance of [solvable, { ...solvable, places: [{ id, capacity: 0 }] }, { ...solvable, [id]: 1 }]) {
    const { stdout, stderr } = run(["solve", "-"], instance);
    expect(stdout + stderr).toContain("\\u009b");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test("the summary stays short with thousands of places", () => {
  const places = Array.from({ length: 3000 }, (_, id) => ({ id }));
  const people = places.map(({ id }) => ({ id, group: id % 30, eligible: [id] }));
  const { stdout } = run(["solve", "-"], { places, people });
  expect(stdout).toContain("and 2,980 more places");
  expect(stdout.split("\n").length).toBeLessThan(45);
});

test("a terminal shows progress, and Ctrl-C keeps the best so far", async () => {
  const asTerminal = ["--import", "data:text/javascript,Object.assign(process.stderr, { isTTY: true, columns: 200 })"];
  const args = [...asTerminal, MAIN, "solve", saved("slow.json", endless().instance), "--json", "--relative-gap", "0"];
  const child = spawn(process.execPath, args, { env: { ...process.env, TERM: "xterm" } });
  child.stderr.on("data", (line) => !child.killed && / · cost \d/.test(String(line)) && child.kill("SIGINT"));
  const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  expect(code).toBe(0);
  expect(JSON.parse(Buffer.concat(output).toString())).toMatchObject({ status: "feasible", stopReason: "cancelled" });
});
