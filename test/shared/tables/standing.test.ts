import { expect, test } from "vitest";
import { projects as places, sheet } from "./class.js";
import { file, read, readAll } from "./support.js";

const table = (column: string, ...rows: string[]) => `name,group,${column},choice 1,choice 2\n${rows.join("\n")}\n`;
const pins = (...rows: string[]) => ({ people: table("pin", ...rows), places });
const years = (...rows: string[]) => ({ people: table("year", ...rows), places });
const PIN = { pinColumn: "pin" };
const YEAR = { priorityColumn: "year" };

test("a pin keeps its rank as its cost, and one that was not chosen costs one more than the last", async () => {
  const rows = ["Ada,F,garden ,Radio,Garden", "Bea,F,Bridge,Radio,", "Cleo,F,*,Radio,Garden", "Dina,F,Radio,,"];
  const { people, codes, told } = await readAll(pins(...rows), PIN);
  expect(people.map(({ eligible, costs }) => [eligible, costs])).toEqual([
    [["Garden"], [2]],
    [["Bridge"], [2]],
    [
      ["Radio", "Garden"],
      [1, 2],
    ],
    [["Radio"], undefined],
  ]);
  expect([codes, told]).toEqual([["pinned"], expect.stringContaining('not for "Ada", "Bea"')]);
});

test("a pin finds its cost where a person has one for every place", async () => {
  const people = "id,group,eligible,costs,pin\nAda,F,*,5|7|9,Garden\n";
  expect((await read({ people, places }, PIN)).people[0]).toMatchObject({ eligible: ["Garden"], costs: [7] });
});

test("without a table of places, a pin takes the choices' spelling, or makes a place with a notice", async () => {
  const people = table("pin", "Ada,F,GARDEN,Radio,Garden", "Bea,F,Pond,Radio,Garden");
  const reading = await readAll({ people }, PIN);
  expect(reading.people.map(({ eligible }) => eligible)).toEqual([["Garden"], ["Pond"]]);
  expect(reading.told).toContain('nobody chose "Pond"');
});

test("with a row per choice, a person's pin and priority are on their first row, and no other contradicts it", async () => {
  const people = "student,group,year,pin,project,rank\nAda,F,2,Garden,Radio,1\nAda,F,,,Garden,2\n";
  expect((await read({ people, places }, { ...PIN, ...YEAR })).people).toMatchObject([{ costs: [4] }]);
  await expect(read({ people: `${people}Ada,F,3,,Bridge,3\n`, places }, { ...PIN, ...YEAR })).rejects.toThrow(
    'row 4, column "year": differs',
  );
});

test("a priority multiplies costs, and sets no cost of being left out unless that is allowed", async () => {
  const { people } = await read(years("Ada,F,3,Radio,Garden", "Bea,F,,Radio,Garden", 'Eli,M,"1,1",Radio,Garden'), YEAR);
  expect(people.map(({ costs }) => costs?.join())).toEqual(["3,6", "1,2", "1.1,2.2"]);
  expect(people.filter((person) => "unplacedCost" in person)).toEqual([]);
});

test("beside priorities, the worst cost is a rank", async () => {
  const instance = await read(years("Ada,F,3,Radio,Garden", "Bea,F,1,Radio,Garden"), { ...YEAR, worstCost: 1 });
  expect(instance.worstCost).toBeUndefined();
  expect(instance.people).toMatchObject([
    { eligible: ["Radio"], costs: [3] },
    { eligible: ["Radio"], costs: [1] },
  ]);
});

test("a pin that holds the least worst cost up gets a notice", async () => {
  const { told } = await readAll(pins("Ada,F,Bridge,Radio,Garden"), { ...PIN, worstCost: "min" });
  expect(told).toContain('column "pin": the pin of "Ada" costs 3');
});

test.each([
  ['row 2, column "pin": is not in the table of places, which has "Bridge"', pins("Ada,F,Brige,Radio,Garden"), PIN],
  ["names several places", pins("Ada,F,Radio|Garden,Radio,Garden"), PIN],
  ['"pin": costs 3, but worstCost (--worst-cost) is 2', pins("Ada,F,Bridge,Radio,Garden"), { ...PIN, worstCost: 2 }],
  ['row 2, column "year": expected a number, 1 or more', years("Ada,F,0,Radio,Garden"), YEAR],
  ['row 2, column "year": expected a number', years("Ada,F,high,Radio,Garden"), YEAR],
  ["makes a cost larger", years("Ada,F,1e15,Radio,Garden"), YEAR],
  ["cannot be min beside priorityColumn", years("Ada,F,2,Radio,Garden"), { ...YEAR, worstCost: "min" }],
  ["cannot apply without ranks", { people: "id,group,year\nAda,F,2\n", places }, YEAR],
  ['no column is named "year"', pins("Ada,F,,Radio,Garden"), YEAR],
  ["--pin-column", { people: file("pinned.csv"), places }, {}],
  ["--pin-column", pins("Ada,F,Bridge,Radio,Garden"), {}],
  ["--previous-column", { people: table("Previous project", "Ada,F,Bridge,Radio,Garden"), places }, {}],
])("refused: %s", async (message, contents, options) => {
  await expect(read(contents, options)).rejects.toThrow(message);
});

test("priorities that are not used are pointed to the option, and a current grade is not", async () => {
  const people = sheet("name|group|Priority|Current grade|choice 1", (p) => [p.name, p.group, 2, 70, p.order[0]]);
  const { told } = await readAll({ people, places });
  expect(told.match(/--[a-z-]+/g)).toEqual(["--priority-column"]);
});
