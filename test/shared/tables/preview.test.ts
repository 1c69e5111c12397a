import { expect, test } from "vitest";
import { previewTables } from "../../../shared/tables/preview.js";
import { projects, reference, sheet } from "./class.js";
import { file, filesOf } from "./support.js";

async function rolesOf(contents: Record<string, string>) {
  const preview = await previewTables({}, {}, Object.values(filesOf(contents)));
  return [preview.people?.file, preview.places?.file, preview.preferences?.file];
}

const roster = sheet("StudentID|Gender", (p) => [p.number, p.group]);
const matrix = sheet("StudentID|Bridge|Garden|Radio", (p) => [p.number, ...p.ranks]);

test.each(["project choices.csv", "student preferences.csv", "school applications.csv"])(
  "%s holds the people",
  async (name) => {
    expect(await rolesOf({ [name]: reference })).toEqual([name, undefined, undefined]);
    expect(await rolesOf({ "students.csv": projects, [name]: reference })).toEqual([name, "students.csv", undefined]);
  },
);

test("three files with misleading names find their roles, in any order", async () => {
  const files = Object.entries({ "places.csv": roster, "ratings.csv": projects, "people.csv": matrix });
  for (const start of files.keys()) {
    const rotated = Object.fromEntries([...files.slice(start), ...files.slice(0, start)]);
    expect(await rolesOf(rotated)).toEqual(["places.csv", "ratings.csv", "people.csv"]);
  }
});

test("a form's responses beside a roster are the preferences, and a bare list is the places", async () => {
  const responses = sheet("StudentID|First choice|Second choice", (p) => [p.number, ...p.order.slice(0, 2)]);
  expect(await rolesOf({ a: responses, b: "Titel\nBridge\nGarden\nRadio\n", c: roster })).toEqual(["c", "b", "a"]);
});

test("a preview reads back one person, with the notices, even while something is amiss", async () => {
  const files = filesOf({ people: file("grid-by-place.csv"), places: projects });
  const open = await previewTables(files, {});
  expect(open.issues).toMatchObject([{ message: expect.stringContaining("--group-column") }]);
  expect(open.people).toMatchObject({
    found: { idColumn: ["Name"], placeColumns: { length: 3 } },
    spare: ["Timestamp", "Gender"],
  });
  expect(await previewTables(files, { groupColumn: "Gender" })).toMatchObject({
    example: { person: "Ada", best: "Radio", worst: "Bridge" },
    notices: [{ code: "unused_column" }],
    issues: [],
  });
});

test("a preview shows the columns of rules, and how they were understood", async () => {
  const people = sheet("name|year|pin|was|choice 1|choice 2", (p) => [
    ...[p.name, p.number, p.name === "Bea" ? "garden" : "", p.number > 2 ? "Radio" : ""],
    ...p.order.slice(0, 2),
  ]);
  const options = { groupColumn: "none", priorityColumn: "year", pinColumn: "pin", previousColumn: "was" };
  const pools = { poolColumn: "supervisor", poolCapacityColumn: "supervisor limit" };
  const files = filesOf({ people, places: file("supervisors-projects.csv") });
  expect(await previewTables(files, { ...options, ...pools })).toMatchObject({
    people: {
      found: { groupColumn: [], priorityColumn: ["year"], pinColumn: ["pin"], previousColumn: ["was"] },
      spare: [],
    },
    places: { found: { poolColumn: ["supervisor"], poolCapacityColumn: ["supervisor limit"] }, spare: [] },
    rules: [
      '"Bea" is pinned to "Garden"; 1 pin in all.',
      '"Hal", with a priority of 8, comes before "Ada", with 1.',
      '"Cleo" was at "Radio"; 6 of 8 rows have a previous place.',
      '"Dr Elm" takes at most 5 in "Garden", "Radio" together.',
    ],
    notices: [],
    issues: [],
  });
});
