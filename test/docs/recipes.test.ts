// test/infra/package.test.ts also follows them, in a fresh clone and from the installed package.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { follow, RECIPES } from "./recipes.js";

/** A project that has this build as its fairmatch. */
function linkedProject() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  symlinkSync(resolve("."), join(folder, "node_modules/fairmatch"));
  const bin = `#!/bin/sh\nexec "${process.execPath}" "${resolve("dist/cli/main.js")}" "$@"\n`;
  writeFileSync(join(folder, "node_modules/.bin/fairmatch"), bin, { mode: 0o755 });
  cpSync("examples", join(folder, "examples"), { recursive: true });
  return folder;
}

const rowsOf = (folder: string, file: string) => parse(readFileSync(join(folder, file)), { columns: true, bom: true });
const placesIn = (rows) =>
  [...new Set(rows.map(({ place }) => place))].map((at) => rows.filter((row) => row.place === at));

/** What the pages say in prose of the files that they write. */
const CLAIMS = {
  "projects.md": (folder) => {
    const placed = rowsOf(folder, "students.csv").filter(({ place }) => place);
    expect(placed).toHaveLength(40);
    for (const row of placed) expect(row.place).toBe(row[`${["First", "Second", "Third"][row.choice - 1]} choice`]);
  },
  "course-teams.md": (folder) => {
    for (const team of placesIn(rowsOf(folder, "teams.csv"))) {
      expect(team.filter(({ gender }) => gender === "F").length).not.toBe(1);
      expect(new Set(team.map((row) => row["last term"])).size).toBe(5);
    }
  },
  "classes.md": (folder) => {
    for (const pupils of placesIn(rowsOf(folder, "class-lists.csv"))) {
      const isHere = (name) => pupils.some((pupil) => pupil.name === name);
      expect(pupils.filter((pupil) => ![1, 2, 3].some((n) => isHere(pupil[`friend ${n}`])))).toEqual([]);
    }
  },
  "school-places.md": (folder) => {
    const left = JSON.parse(readFileSync(join(folder, "offers.json"), "utf8")).unplaced.map(({ person }) => person);
    const waiting = rowsOf(folder, "examples/applicants.csv").filter(({ applicant }) => left.includes(applicant));
    expect(waiting.map(({ priority }) => priority).join("")).toBe("11111111");
  },
};

test.each(RECIPES)("the recipe %s gives what it says", async (recipe) => {
  const folder = linkedProject();
  await follow(recipe, folder);
  CLAIMS[recipe]?.(folder);
});
