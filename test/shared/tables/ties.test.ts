import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example } from "../../support/instances.js";
import { projects as places } from "./class.js";
import { file, readAll } from "./support.js";

const teams = (people: string | Uint8Array, options: object) =>
  readAll({ people }, { teams: 2, groupColumn: "none", ...options });

/** The friends of someone who wrote `cell`, among people with these ids. */
async function friendsIn(cell: string, ids: string[]) {
  const people = `id\tfriends\nme\t"${cell.replaceAll('"', '""')}"\n${ids.map((id) => `${id}\t\n`).join("")}`;
  return (await teams(people, { friendsColumn: "friends" })).people[0].friends;
}

test.each([
  "Bea;Cleo",
  "bea, CLEO.",
  "Bea | Cleo | Bea",
  "Bea\nCleo",
  "Bea and Cleo",
  "Bea & Cleo;",
  "Bea/Cleo",
  "Bea, N/A, Cleo",
  "1. Bea, 2. Cleo",
  '["Bea","Cleo"]',
])("%j names two people", async (cell) => {
  expect(await friendsIn(cell, ["Bea", "Cleo"])).toEqual(["Bea", "Cleo"]);
});

test.each([
  ["Elm, Bea, Oak,Cleo", ["Elm, Bea", "Oak, Cleo", "Elm"], ["Elm, Bea", "Oak, Cleo"]],
  ["Mary Ann; Ann", ["Mary", "Ann", "Mary Ann"], ["Mary Ann", "Ann"]],
  ["1 2", ["1", "2", "12"], ["1", "2"]],
  ["3,0", ["0", "3"], ["3", "0"]],
  ["7.0", ["7", "007"], ["7"]],
  ["b+x@mail.org c@mail.org", ["b+x@mail.org", "c@mail.org"], ["b+x@mail.org", "c@mail.org"]],
  ["2024/17, 2024/18", ["2024/17", "2024/18"], ["2024/17", "2024/18"]],
  ["Na", ["Na"], ["Na"]],
  ["no one", ["Bea"], undefined],
])("%j among %j", async (cell, ids, friends) => {
  expect(await friendsIn(cell, ids)).toEqual(friends);
});

test.each([
  [
    "Bea; Cloe",
    ["Bea", "Cleo"],
    'row 2, column "friends": is nobody\'s id in "id"; the nearest is "Cleo" (found "Cloe")',
  ],
  ["Bea", ["Bea Elmhurst"], 'the nearest is "Bea Elmhurst"'],
  ["Elm, Bae", ["Elm, Bea"], 'the nearest is "Elm, Bea" (found "Elm, Bae")'],
  ["Ada Lee", ["Ada", "Lee"], "if it names several people, part them by ;"],
  ["1 99", ["1", "199"], '"id" (found "99")'],
])("%j among %j is refused", async (cell, ids, message) => {
  await expect(friendsIn(cell, ids)).rejects.toThrow(message);
});

test("an id of several columns may be written in either order", async () => {
  const people = 'last,first,friends\nOak,Ada,"Bea Elm, Ash, Cleo"\nElm,Bea,oak ada\nAsh,Cleo,\n';
  const instance = await teams(people, { idColumn: ["last", "first"], friendsColumn: "friends" });
  expect(instance.people.map(({ friends }) => friends)).toEqual([["Elm Bea", "Ash Cleo"], ["Oak Ada"], undefined]);
});

test("of repeated rows only one counts, and the id of either names the person", async () => {
  const people = "Response ID,email,friends\n1,a@x.org,2\n2,b@x.org,1\n3,c@x.org,\n4,a@x.org,3\n";
  const instance = await teams(people, { friendsColumn: "friends", repeats: "last" });
  expect(instance.people).toEqual([{ id: "2", friends: ["4"] }, { id: "3" }, { id: "4", friends: ["3"] }]);
});

test("friends come from several columns, and one's own name is skipped", async () => {
  const people = "name,Friend 1,Friend 2\nAda,Bea,Cleo\nBea,bea,Ada\nCleo,Cleo,-\n";
  const instance = await teams(people, { friendsColumn: ["Friend 1", "Friend 2"] });
  expect(instance.people.map(({ friends }) => friends)).toEqual([["Bea", "Cleo"], ["Ada"], undefined]);
  expect(instance.told).toContain("own names were skipped, in row 3, row 4");
});

test("names give each pair once, and labels give sets", async () => {
  const people =
    "name,not with,old,twin\nAda,Bea;Cleo;Dev,Red,t\nBea,Ada,N/A,\nCleo,,N/A,T\nDev,,red.,no\nEli,,Red,no\n";
  const instance = await teams(people, { apartColumn: "not with", apartBy: "old", togetherBy: "twin" });
  expect(instance.apart?.map(String)).toEqual(["Ada,Dev,Eli", "Ada,Bea", "Ada,Cleo"]);
  expect(instance.together).toEqual([["Ada", "Cleo"]]);
});

test("labels that look alike, and a column that ties nobody, are noticed", async () => {
  const people = "name,family,friends\nAda,Smith,\nBea,Smith,\nCleo,Smtih,\n";
  expect((await teams(people, { togetherBy: "family", friendsColumn: "friends" })).codes).toEqual([
    "look_alike",
    "idle_rule",
  ]);
});

test.each([
  ["Ada,1,Law\nLaw,3,", { apartColumn: "tie" }, 'row 2, column "tie": names row 3, but a row with a count above 1'],
  ["Ada,1,\nLaw,3,Ada", { friendsColumn: "tie" }, 'row 3, column "tie": is filled, but a row with a count above 1'],
  ["Ada,1,x\nLaw,3,x", { togetherBy: "tie" }, 'row 3, column "tie": is filled, but a row with a count above 1'],
])("a row of several people has no ties: %j", async (rows, options, message) => {
  await expect(teams(`id,count,tie\n${rows}\n`, options)).rejects.toThrow(message);
});

test("too many friends are refused with their row", async () => {
  const ids = Array.from({ length: 101 }, (_, index) => `p${index}`);
  await expect(friendsIn(ids.join(";"), ids)).rejects.toThrow("row 2: names 101 friends");
});

test("columns that no option names play no part, and suggest their option", async () => {
  const { together, apart, told } = await readAll({ people: file("together-apart.csv"), places });
  expect([together, apart]).toEqual([undefined, undefined]);
  expect(told).toMatch(/"together with" holds .*--together-column.*"apart from" holds .*--apart-column/);
  const people = "name,Friend 1,Friend 2,Not to work with\nAda,Bea,,\nBea,,Ada,\n";
  expect((await teams(people, { friendsColumn: "Friend 1" })).told).toMatch(
    /"Friend 2" holds friends.*"Not to work with" holds whom each must be apart/,
  );
});

test("a long table is read, and a slip in it finds its id", async () => {
  const size = 30_000;
  const rows = Array.from(
    { length: size },
    (_, p) => `Pupil ${p}x,Pupil ${(p + 1) % size}x; pupil ${(p + 7) % size}X\n`,
  );
  const people = `name,friends\n${rows.join("")}`;
  const options = { friendsColumn: "friends" };
  expect((await teams(people, options)).people[size - 1].friends).toEqual(["Pupil 0x", "Pupil 6x"]);
  await expect(teams(`${people}Ada,Pupl 29000x\n`, options)).rejects.toThrow('the nearest is "Pupil 29000x"');
});

test.each([
  [
    "classes",
    {
      teams: 3,
      balance: ["gender", "support", "reading:mean:1"],
      friendsColumn: ["friend 1", "friend 2", "friend 3"],
      togetherColumn: "together with",
      apartColumn: "apart from",
    },
  ],
  ["course-teams", { teamSize: 5, balance: ["programme", "grade:mean:2"], notAlone: "gender=F", apartBy: "last term" }],
])("examples/%s.csv gives the instance of its JSON", async (name, options) => {
  const people = readFileSync(`examples/${name}.csv`);
  expect(await readAll({ people }, options)).toEqual({ ...example(name), codes: [], told: "" });
});
