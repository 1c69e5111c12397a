import { expect, test } from "vitest";
import { projects as places, reference } from "./class.js";
import { file, read, readAll } from "./support.js";

const roster = file("roster.csv");

test("a table without groups is refused until an option says that there are none", async () => {
  const contents = { people: file("no-groups.csv"), places };
  await expect(read(contents)).rejects.toThrow("or none for no groups, with groupColumn (--group-column)");
  const { people, codes } = await readAll(contents, { groupColumn: "none" });
  expect(people[0]).toStrictEqual({ id: "Ada", eligible: ["Radio", "Garden", "Bridge"], costs: [1, 2, 3] });
  expect(codes).toEqual([]);
});

test("groups that are set aside are reported as unused", async () => {
  const { people, told } = await readAll({ people: reference, places }, { groupColumn: "none" });
  expect([people[0].group, told]).toEqual([undefined, expect.stringContaining('not used: "group"')]);
});

test("a column named none holds the groups, with a notice that says how to have none", async () => {
  const contents = { people: reference.replace("group", "None"), places };
  const { people, told } = await readAll(contents, { groupColumn: "none" });
  expect([people[0].group, told]).toEqual(["F", expect.stringContaining("--ignore-column")]);
  expect((await read(contents, { groupColumn: "none", ignoreColumn: "none" })).people[0].group).toBeUndefined();
});

test("a cell that says none is not taken for the header", async () => {
  const people = "Who,Top pick,Second pick\nAda,Radio,none\nBea,Garden,Radio\n";
  expect((await read({ people, places }, { groupColumn: "none" })).people).toHaveLength(2);
});

test("teams need no places and no groups", async () => {
  const { codes, told, ...instance } = await readAll({ people: roster }, { teamSize: 5 });
  expect(instance).toEqual({ teams: { size: 5 }, people: expect.arrayContaining([{ id: "Leo" }]) });
  expect(told).toContain("the teams are not balanced");
  expect((await readAll({ people: roster }, { teams: 3, groupColumn: "none" })).codes).toEqual(["unused_column"]);
  expect(await read({ people: roster }, { teams: 3, groupColumn: "gender", evenSizes: false })).toMatchObject({
    teams: { count: 3 },
    evenSizes: false,
  });
});

test.each(["name", "Students", "Full name", "E-mail"])("a list under %s is enough for teams", async (header) => {
  const { people } = await read({ people: `${header}\nAda Oak\nBea Elm\nCleo Ash\n` }, { teams: 2 });
  expect(people.map(({ id }) => id)).toEqual(["Ada Oak", "Bea Elm", "Cleo Ash"]);
});

test.each(["Ada\nBea\nCleo\n", "Ada,F\nBea,F\nEli,M\n", "Student 1\nStudent 2\n", "a@mail.org\nb@mail.org\n"])(
  "the first person of %j is not taken for a header",
  async (people) => {
    await expect(read({ people }, { teams: 2 })).rejects.toThrow("add a header if this row is a person");
  },
);

test("pins and previous places name teams by name or by number", async () => {
  const people = "name,pin,was\nAda,team 2,1\nBea,1,Team 3\nCleo,,TEAM2\n";
  const options = { teamSize: 2, pinColumn: "pin", previousColumn: "was" };
  expect((await read({ people }, options)).people).toEqual([
    { id: "Ada", eligible: ["Team 2"], previous: "Team 1" },
    { id: "Bea", eligible: ["Team 1"], previous: "Team 3" },
    { id: "Cleo", previous: "Team 2" },
  ]);
  await expect(read({ people: `${people}Dina,3,\n` }, options)).rejects.toThrow(
    'row 5, column "pin": is not one of the teams, which go up to "Team 2"',
  );
});

test.each([
  ["makes its own", { people: roster, places }, { teams: 3 }],
  ["teamSize (--team-size): cannot be given beside teams", { people: roster }, { teams: 3, teamSize: 4 }],
  ["teams: expected a whole number, 1 or more", { people: roster }, { teams: 0 }],
  ["at most 10000000 teams", { people: roster }, { teams: 1e12 }],
  ['column "choice 1": is not one of the teams', { people: reference }, { teams: 3 }],
  ["(--optional-places): cannot apply", { people: roster }, { teams: 3, optionalPlaces: true }],
  ["(--tolerance): cannot apply, since nobody has a group", { people: roster }, { teams: 3, tolerance: 0 }],
  ["(--worst-cost): cannot apply", { people: roster }, { teams: 3, worstCost: 2 }],
  ["ask for teams (--teams)", { people: roster }, { groupColumn: "gender" }],
])("refused: %s", async (message, contents, options) => {
  await expect(read(contents, options)).rejects.toThrow(message);
});
