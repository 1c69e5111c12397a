import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { CLASSMATES } from "../support/instances.js";
import { at, run, solved } from "./support.js";

test("people without groups", () => {
  expect(solved("no-groups.csv --places projects.csv --group-column none").cost).toBe(9);
});

test("teams", () => {
  const { places } = solved("roster.csv --teams 3 --group-column gender");
  expect(places.map(({ counts }) => counts)).toEqual(Array(3).fill({ F: 2, M: 2 }));
  expect(solved("roster.csv --team-size 5").places.map(({ size }) => size)).toEqual([4, 4, 4]);
});

test("too few seats", () => {
  const result = solved("reference.csv --places few-seats-projects.csv --allow-unplaced");
  expect(result).toMatchObject({ unplaced: { length: 2 }, tolerance: 0, cost: 7 });
});

test("places that may close", () => {
  const result = solved("reference.csv --places min-or-closed-projects.csv --optional-places");
  expect(result).toMatchObject({ places: [{ id: "Bridge", closed: true }, {}, {}], tolerance: 0, cost: 10 });
});

test("supervisors", () => {
  const flags = "--places supervisors-projects.csv --pool-column supervisor --pool-capacity-column";
  const { stdout } = run(`solve reference.csv --json ${flags}`, ["supervisor limit"]);
  expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", tolerance: 0, cost: 11 });
});

test("a pin", () => {
  const result = solved("pinned.csv --places projects.csv --pin-column eligible");
  expect(result).toMatchObject({ tolerance: 1, cost: 10 });
  expect(at(result, "Bridge")).toContain("Ada");
});

test("priorities", () => {
  expect(at(solved("priority.csv --places projects.csv --priority-column year"), "Radio")).toEqual([
    "Ada",
    "Bea",
    "Cleo",
  ]);
  const { unplaced } = solved("priority.csv --places few-seats-projects.csv --priority-column year --allow-unplaced");
  expect(unplaced).toEqual(Array(2).fill({ person: expect.stringMatching(/Dina|Eli|Finn/) }));
});

test.each(["json", "csv", "xlsx"])("a result with people left out, as %s, is verified and is kept to", (ending) => {
  const path = join(scratchFolder(), `result.${ending}`);
  const input = "reference.csv --places few-seats-projects.csv --allow-unplaced";
  const { assignments } = solved(input, ["--out", path]);
  expect(run(`verify ${input}`, [path])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("all but 2 have"),
  });
  expect(solved(`${input} --seed 5`, ["--previous", path])).toMatchObject({ moved: [], assignments });
  expect(run(`solve ${input}`, ["--previous", path, "--out", path]).stderr).toContain("it is an input");
});

test.each(["json", "csv", "xlsx"])(
  "a result with attributes and friends, as %s, is verified and is kept to",
  (ending) => {
    const path = join(scratchFolder(), `result.${ending}`);
    const { assignments } = solved("-", ["--out", path], CLASSMATES);
    expect(run("verify -", [path], CLASSMATES).stdout).toMatch(
      /^Valid: .*holds\.\n\nWithout a friend\n {2}\+Cy\n\nBalance by attribute\n.*\n\nAttributes per place\n/s,
    );
    expect(solved("- --seed 5", ["--previous", path], CLASSMATES)).toMatchObject({ moved: [], assignments });
  },
);

const instance = {
  places: [
    { id: "x", capacity: 2 },
    { id: "y", minSize: 5 },
  ],
  people: ["a", "b", "c"].map((id, index) => ({ id, group: index % 2, costs: [1, 2] })),
};

test("the flags for fields and options apply to JSON", () => {
  const path = join(scratchFolder(), "earlier.json");
  writeFileSync(path, JSON.stringify({ assignments: [{ person: "c", place: "X" }] }));
  const flags = "--optional-places --allow-unplaced --even-sizes --worst-cost min --stall 30 --tradeoff";
  const result = solved(`- ${flags}`, ["--previous", path], instance);
  expect(at(result, "x")).toEqual(["b", "c"]);
  expect(result.objectives.map(({ name }) => name).join()).toBe(
    "unplaced,largest-size,smallest-size,tolerance,worst-cost,moves,cost",
  );
  expect(result.tradeoff.length).toBeGreaterThan(0);
  const teams = solved("- --teams 2 --no-even-sizes", [], { teams: { size: 1 }, people: instance.people });
  expect(teams).toMatchObject({ places: { length: 2 }, objectives: [{ name: "tolerance" }, { name: "cost" }] });
});

test.each([
  ["solve - --teams 2", "(--teams): makes the places, but the instance has its own"],
  ["solve - --teams 2 --teams 3", "--teams: is given twice"],
  ["solve - --team-size few", "--team-size: expected a whole number, 1 or more"],
  ["solve - --worst-cost last", "--worst-cost: expected a number"],
  ["solve - --stall 0", "--stall: "],
  ["analyze - --pin-column pin", "--pin-column is for tables"],
  ["solve - --previous -", "only one file can be -"],
  ["verify - reference.csv --tradeoff", "unknown option"],
])("%s is refused", (command, message) => {
  expect(run(command, [], instance)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
