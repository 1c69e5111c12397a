import { expect, test } from "vitest";
import type { TableOptions } from "../../../shared/tables/options.js";
import { type Contents, read } from "./support.js";

const people = "id,group,eligible\np1,arts,north\np2,science,north|south\n";
const roll = "id,group\np1,arts\np2,science\n";
const places = "id\nnorth\nsouth\n";

test("ratings become whole steps below the best, and 1.0 finds 1", async () => {
  const contents = {
    people: "StudentID,Gender,Major\n1,Male,ME\n2,Female,CS\n",
    places: "ProjectID,Capacity\n1,24\n2,8\n",
    preferences: "StudentID \\ ProjectID,1,2\n2.0,0.0,0.5\n1.0,1.0,0.5\n",
  };
  expect(await read(contents, { groupColumn: "gender", matrix: "ratings", tolerance: 0 })).toEqual({
    tolerance: 0,
    places: [
      { id: "1", capacity: 24 },
      { id: "2", capacity: 8 },
    ],
    people: [
      { id: "1", group: "Male", eligible: ["1", "2"], costs: [0, 1] },
      { id: "2", group: "Female", eligible: ["2"], costs: [1] },
    ],
  });
});

test("a matrix may have a blank corner, and in costs 0 is a cost", async () => {
  const instance = await read({ people: roll, preferences: ",north,south\np1,0,\np2,3,4\n" }, { matrix: "costs" });
  expect(instance.places).toEqual([{ id: "north" }, { id: "south" }]);
  expect(instance.people[0]).toMatchObject({ eligible: ["north"], costs: [0] });
});

test("rank becomes cost, whatever the order of the columns", async () => {
  const instance = await read({ people: "id,group,3rd choice,First Choice,Choice_2\np,a,z,x,\nq,a,y,x,x\n" });
  expect(instance.people).toMatchObject([
    { eligible: ["x", "z"], costs: [1, 3] },
    { eligible: ["x", "y"], costs: [1, 3] },
  ]);
});

test("options name the columns", async () => {
  const options = { idColumn: "Nr", groupColumn: "Typ", choiceColumns: "B|A", countColumn: "n" };
  const contents = { people: "Nr,Typ,A,B,n\n1,a,x,y,40\n", places: "Raum,Etage,Plätze\nx,1,30\ny,2,\n" };
  expect(await read(contents, { ...options, placeIdColumn: "Raum", capacityColumn: "Plätze" })).toEqual({
    places: [{ id: "x", capacity: 30 }, { id: "y" }],
    people: [{ id: "1", group: "a", count: 40, eligible: ["y", "x"], costs: [1, 2] }],
  });
});

test("places have sizes, tolerances and quotas, for any group", async () => {
  const instance = await read({
    people: "id,group\np1,arts\np2,__proto__\n",
    places: 'id,capacity,Min Size,tolerance,min arts,Arts (max),max __proto__,note\nnorth,"1,200",2,0,1,9,3,new\n',
  });
  expect(JSON.stringify(instance.places)).toBe(
    '[{"id":"north","capacity":1200,"minSize":2,"tolerance":0,"quotas":{"arts":{"min":1,"max":9},"__proto__":{"max":3}}}]',
  );
});

test("spellings of a group or a place are one, and take the commonest form", async () => {
  const rows = ["1,female ,NORTH", "2,Female,north; South", "3,Female,north", "4,FE MALE.,south"];
  const instance = await read({ people: `id,group,eligible\n${rows.join("\n")}`, places });
  expect(instance.people.map(({ group }) => group)).toEqual(Array(4).fill("Female"));
  expect(instance.people.map(({ eligible }) => eligible)).toEqual([
    ["north"],
    ["north", "south"],
    ["north"],
    ["south"],
  ]);
});

test("a list may have costs", async () => {
  const instance = await read({ people: "id;group;eligible;costs\np;a;x|y;1,5|2\n" });
  expect(instance.people[0].costs).toEqual([1.5, 2]);
});

test("options settle what the file leaves open", async () => {
  const contents = { people: roll, preferences: "id;x\np1;1,250\np2;2\n" };
  expect((await read(contents, { matrix: "costs", decimal: "comma" })).people[0].costs).toEqual([1.25]);
  expect((await read(contents, { matrix: "costs", decimal: "point" })).people[0].costs).toEqual([1250]);
  expect((await read({ people, places }, { eligibleColumn: "none" })).people[0]).toEqual({ id: "p1", group: "arts" });
});

const costs: TableOptions = { matrix: "costs" };
test.each<[string, Contents, TableOptions?]>([
  ["people: a table of people is required", { places }],
  ["people: is empty", { people: "\n,,\n" }],
  ["people, row 1: is a header with no rows", { people: "id,group,eligible\n" }],
  ['(--group-column); the columns are "id", "Gender", "Major"', { people: "id,Gender,Major\n1,f,CS\n", places }],
  ['people, row 1: no column is named "sex"', { people }, { groupColumn: "sex" }],
  ['row 1, column "GROUP": is also column 2\'s name', { people: "id,group,GROUP\n1,a,b\n", places }],
  ['people, row 5, column "id": repeats the id of row 2 (found "p1")', { people: `${people}\np1,arts,north\n` }],
  ['row 4, column "group": is empty', { people: `${people}p3,,north\n` }],
  ['row 4, column "group": holds a formula that has no value', { people: `${people}p3,#N/A,north\n` }],
  ['row 4, column "eligible": is empty: list places, or write *', { people: `${people}p3,arts,\n`, places }],
  [
    'row 4, column "eligible": is not in the table of places (found "west")',
    { people: `${people}p3,a,west\n`, places },
  ],
  ["row 4, column 4: has a value but no header", { people: `${people}p3,arts,north,south\n` }],
  ["row 4, column 2: a quotation mark is never closed", { people: `${people}p3,"arts,north\np4,arts,north\n` }],
  ['row 2, column "eligible": could be one place or several', { people: "id,group,eligible\np,a,x;y\n" }],
  ['column "wishes": lists places', { people: people.replace("eligible", "wishes"), places }],
  ["each say where people may go", { people, preferences: "id,north\np1,1\np2,1\n" }, costs],
  ["needs a column of eligible places", { people: "id,group,costs\np,a,7|9\n", places }],
  ["nothing says where people may go", { people: roll }],
  ['places, row 1, column "Férőhely": may hold the capacities', { people, places: "id,Férőhely\nnorth,3\nsouth,4\n" }],
  ['column "max art": looks like a quota', { people, places: "id,capacity,max art\nnorth,3,1\nsouth,4,1\n" }],
  ['row 4, column "id": repeats the id of row 2', { people, places: `${places}North\n` }],
  ['column "capacity": expected a whole number', { people, places: "id,capacity\nnorth,2.5\nsouth,4\n" }],
  ['column "min": is more than the capacity of 2', { people, places: "id,capacity,min\nnorth,2,3\nsouth,4,\n" }],
  ["preferences: could hold costs", { people: roll, preferences: "id,x\np1,1\np2,1\n" }],
  ['row 2, column "x": could be 1250 or 1.25', { people: roll, preferences: "id;x\np1;1,250\np2;2\n" }, costs],
  ['row 3, column "id": has no row in preferences', { people: roll, preferences: "id,x\np1,1\n" }, costs],
  [
    'is not an id in the table of people (found "7")',
    { people: "id,group\n007,a\n", preferences: "id,x\n7,1\n" },
    costs,
  ],
  ["row 3: is not UTF-8", { people: Buffer.from("id,group\n1,Zo\xC3\xAB\n2,Zo\xEB\n", "latin1") }],
  ["is an old .xls workbook", { people: Buffer.from("d0cf11e0a1b11ae1", "hex") }],
  ["at most 5000000 rows", { people: people + "\n".repeat(5_000_001) }],
])("refuses with: %s", async (message, contents, options) => {
  await expect(read(contents, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});

test("faults are collected, up to a limit", async () => {
  const error = await read({ people: people + "p1,arts,north\n".repeat(500) }).catch((thrown) => thrown);
  expect(error.issues).toHaveLength(100);
});
