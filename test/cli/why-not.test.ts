import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { SMALL } from "../support/instances.js";
import { run } from "./support.js";

const written = (name: string, content: string) => {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
};

test("why-not says what it would take, and keeps users' text off the terminal", () => {
  const people = SMALL.people.map((person) => (person.id === "a2" ? { ...person, id: "a\x1b[2J" } : person));
  const result = written("small.json", run("solve - --json", [], { ...SMALL, people }).stdout);
  const { stdout, status } = run("why-not - --person Zoë", [result], { ...SMALL, people });
  expect([status, stdout.includes("\x1b")]).toEqual([0, false]);
  expect(stdout).toMatch(
    /^possible: north is full.*Who else would move.*a\\u001b\[2J +north +south.*total cost +5 +8 +worse/s,
  );
});

test("it reads tables as solve does, with the pinned people's own choices, and an exported result", () => {
  const people = written("people.csv", "id,choice 1,choice 2,pin\nAda,x,y,y\nBea,x,y,\n");
  const input = ["--people", people, "--group-column", "none", "--pin-column", "pin"];
  const result = join(scratchFolder(), "result.csv");
  expect(run("solve --out", [result, ...input]).status).toBe(0);
  const { stdout, status } = run("why-not --json --person Ada", [result, ...input]);
  expect([status, JSON.parse(stdout)]).toMatchObject([3, { verdict: "not-allowed", place: "x", from: "y" }]);
});

test.each([
  ["- --person Zoë", "give an instance"],
  ["- result.json", "--person"],
])("why-not %s is refused", (args, message) => {
  expect(run(`why-not ${args}`, [], SMALL)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
