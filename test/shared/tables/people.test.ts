import { expect, test } from "vitest";
import { solve } from "../../../solver/index.js";
import { ORDERS, ordersOf, projects as places, reference } from "./class.js";
import { file, read, readAll } from "./support.js";

const again = "Ada,F,Bridge,Garden,Radio\n";
const ADA_AGAIN = "F,1 Bridge,2 Garden,3 Radio";

test("a second row is refused until an option says which counts", async () => {
  const contents = { people: reference + again, places };
  await expect(read(contents)).rejects.toThrow(/row 10, column "name": repeats the id of row 2.*--repeats/s);
  expect(ordersOf((await read(contents, { repeats: "first" })).people)).toEqual(ORDERS);
  const { people, told } = await readAll(contents, { repeats: "last" });
  expect(ordersOf(people)).toEqual([...ORDERS.slice(1), ADA_AGAIN]);
  expect(told).toContain('leaves out row 2 ("Ada")');
});

test("the same holds for a table of preferences, and for a row per choice", async () => {
  const contents = { people: "id,group\nAda,F\n", preferences: "name,choice 1\nAda,Radio\nada,Bridge\n", places };
  await expect(read(contents)).rejects.toThrow(/row 3.*second row for the person of row 2.*--repeats/);
  expect((await read(contents, { repeats: "last" })).people[0].eligible).toEqual(["Bridge"]);
  const people = "student,group,project,rank\nAda,F,Radio,1\nAda,F,Garden,2\nAda,F,Bridge,1\nAda,F,Radio,2\n";
  expect(ordersOf((await read({ people, places }, { repeats: "last" })).people)).toEqual(["F,1 Bridge,2 Radio"]);
});

test("two numbered responses from one address are pointed out, and the option keeps one", async () => {
  const contents = { people: file("sent-twice-numbered.csv"), places };
  expect((await readAll(contents)).told).toContain('row 2 and row 10 ("ada@example.org") have the same "Email"');
  expect(ordersOf((await read(contents, { repeats: "last" })).people)).toEqual([...ORDERS.slice(1), ADA_AGAIN]);
});

test("one name under two ids is pointed out, but is not enough to drop a row", async () => {
  const people = "No,Name,Group,Choice 1\n1,Sam Oak,F,Radio\n2,Sam Oak,F,Bridge\n";
  const { told, people: kept } = await readAll({ people }, { idColumn: "No", repeats: "last" });
  expect([kept.length, told]).toEqual([2, expect.stringContaining('row 2 and row 3 ("Sam Oak")')]);
});

test("two people who share an address both stay", async () => {
  const people =
    "ID,Time,Email,Name,Group,Choice 1\n1,9:15,home@example.org,Ada,F,Radio\n2,9:16,home@example.org,Eli,M,Radio\n";
  expect(await readAll({ people }, { repeats: "last" })).toMatchObject({
    people: { length: 2 },
    codes: ["repeated_person", "unused_column"],
  });
});

test("ids that differ only in case are two people, with a notice", async () => {
  expect(await readAll({ people: reference + again.toLowerCase().replace(",f,", ",F,"), places })).toMatchObject({
    people: { length: 9 },
    codes: ["repeated_person"],
  });
});

test("someone who gave no answer takes a spare seat, and is nobody's first choice", async () => {
  const { codes, told, ...instance } = await readAll({ people: reference.replace(/Hal,M.*/, "Hal,M,,N/A,"), places });
  expect(told).toContain('"Hal" gave no answer');
  expect(await solve(instance)).toMatchObject({ status: "optimal", cost: 8, choices: [6, 1] });
  await expect(read({ people: "id,group,choice 1\np,a,\n", places })).rejects.toThrow(
    "nobody in it has chosen a place",
  );
});

test("in a matrix of distances a blank row still rules every place out", async () => {
  const contents = { people: "id,group\np,a\nq,a\n", preferences: "id,x,y\np,12,30\nq,,\n" };
  expect((await read(contents, { matrix: "costs" })).people[1].eligible).toEqual([]);
});

test("several columns make an id", async () => {
  const people = "First name,Last name,Group,Choice 1\nSam,Oak,F,Radio\nSam,Elm,M,Garden\n";
  const named = await readAll({ people }, { idColumn: ["First name", "Last name"] });
  expect([named.people.map(({ id }) => id), named.codes]).toEqual([["Sam Oak", "Sam Elm"], []]);
  expect(await readAll({ people })).toMatchObject({ people: named.people, codes: ["assumed_column"] });
});

test.each([
  ["Paid,Student ID", "s1"],
  ["Class ID,Student ID", "s1"],
  ["netid,name", "yes"],
])("of the columns %s the id is %s", async (headers, id) => {
  const second = headers.startsWith("netid") ? "no" : "yes";
  const { people } = await read({ people: `${headers},group,choice 1\nyes,s1,F,x\n${second},s2,M,x\n` });
  expect(people[0].id).toBe(id);
});

test.each([
  ["email", ["ada1@example.org", "ben@example.org", "ada2@example.org"]],
  ["student number", ["2026001", "2026002", "2026003"]],
])("namesakes whom repeats joins get a notice, where their %s differs", async (column, [ada, ben, other]) => {
  const options = { idColumn: "name", repeats: "last" };
  const people = (last) => `name,group,${column}\nAda Oak,F,${ada}\nBen Elm,M,${ben}\nAda Oak,F,${last}`;
  expect((await readAll({ people: people(other), places }, options)).told).toContain(
    `row 2 and row 4 ("Ada Oak") count as one person, but differ in "${column}"`,
  );
  for (const same of [ada.toUpperCase(), ""])
    expect((await readAll({ people: people(same), places }, options)).codes).not.toContain("repeated_person");
});
