import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { at, FILES, run, solved } from "./support.js";

const ROSTER = readFileSync(`${FILES}/roster.csv`, "utf8")
  .trim()
  .split("\n")
  .map((line) => line.split(","));

/** Each team's cells in a column of the roster, sorted. */
const cellsByTeam = (result, column: number) =>
  result.places.map(({ id }) => ROSTER.flatMap((row) => (at(result, id).includes(row[0]) ? row[column] : [])).sort());

test("two attributes are balanced at once", () => {
  const result = solved("roster.csv --teams 3 --balance gender --balance major");
  expect(cellsByTeam(result, 1)).toEqual(Array(3).fill(["F", "F", "M", "M"]));
  expect(cellsByTeam(result, 2)).toEqual(Array(3).fill(["Art", "Art", "Law", "Law"]));
});

test("a mean is levelled beside an attribute", () => {
  const result = solved("roster.csv --teams 3 --balance gender --balance score:mean:0");
  expect(cellsByTeam(result, 1)).toEqual(Array(3).fill(["F", "F", "M", "M"]));
  const means = cellsByTeam(result, 3).map((scores) => scores.reduce((sum, score) => sum + Number(score), 0) / 4);
  expect(means).toEqual([69, 69, 69]);
});

test("no woman is alone", () => {
  const { places } = solved("four-women.csv --teams 3 --tolerance 4 --not-alone group=F");
  expect(places.map(({ counts }) => counts.F ?? 0)).not.toContain(1);
});

test("people are kept together and apart, and their result is verified and kept to", () => {
  const input = "together-apart.csv --places projects.csv";
  const ties = ["--together-column", "together with", "--apart-column", "apart from"];
  const path = join(scratchFolder(), "result.csv");
  const { assignments, tolerance, cost } = solved(input, [...ties, "--out", path]);
  expect([tolerance, cost]).toEqual([1, 11]);
  expect(run(`verify ${input}`, [path, ...ties]).status).toBe(0);
  expect(solved(`${input} --seed 5`, [...ties, "--previous", path])).toMatchObject({ moved: [], assignments });
});

test("the flags apply to the attributes of a JSON instance", () => {
  const people = ROSTER.slice(1).map(([id, gender, major]) => ({ id, attributes: { gender, major } }));
  const result = solved("- --teams 3 --balance major --not-alone gender=F", [], { people });
  expect(cellsByTeam(result, 2)).toEqual(Array(3).fill(["Art", "Art", "Law", "Law"]));
  expect(cellsByTeam(result, 1)).not.toContainEqual(["F", "M", "M", "M"]);
});

test.each(["classes", "course-teams"])("examples/%s.json is solved", (name) => {
  solved(`../../../../examples/${name}.json`);
});
