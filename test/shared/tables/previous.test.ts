import { expect, test } from "vitest";
import { assignmentsFromTable } from "../../../shared/tables/allocation.js";
import { amendInstance } from "../../../shared/tables/index.js";
import { writeWorkbook } from "../../../shared/tables/write-xlsx.js";
import { projects as places } from "./class.js";
import { read, readAll } from "./support.js";

const people = "name,group,choice 1\nAda,F,Radio\nBea,F,Garden\nEli,M,Radio\n";
const resultOf = (...rows: [string, string, number?][]) =>
  JSON.stringify({ assignments: rows.map(([person, place, count]) => ({ person, place, count })) });
const previousOf = (instance) => instance.people.map(({ previous }) => previous);
const named = (bytes: string | Uint8Array) => ({ name: "old", bytes: Buffer.from(bytes) });

test("a column's places are matched as choices are, and one that is gone keeps its name", async () => {
  const people = "name,group,was,choice 1\nAda,F,radio.,Radio\nBea,F,Gardn,Garden\nEli,M,n/a,Radio\nGus,M,P1,Radio\n";
  const coded = "id,title,capacity\nP1,Bridge,3\nP2,Garden,3\nP3,Radio,3\n";
  const reading = await readAll({ people, places: coded }, { previousColumn: "was" });
  expect(previousOf(reading)).toEqual(["Radio", "Gardn", undefined, "Bridge"]);
  const unlisted = await readAll({ people }, { previousColumn: "was" });
  expect([previousOf(unlisted)[0], unlisted.places]).toEqual(["Radio", [{ id: "Radio" }, { id: "Garden" }]]);
  expect(unlisted.told).toContain('must move: "Gardn" (there is "Garden"), "P1"');
});

const rows = [
  ["person", "place", "previous", "moved"],
  ["Eli", "", "Radio", "yes"],
  ["ADA", "radio", "", ""],
  ["Zoe", "Bridge", "Bridge", "no"],
];
const json = resultOf(["ADA", "radio"], ["Zoe", "Bridge"]);
test.each([
  ["JSON", json],
  ["JSON in UTF-16", Buffer.from(`\uFEFF\n${json}`, "utf16le")],
  ["CSV", `\uFEFF${rows.join("\r\n")}`],
  [
    "XLSX",
    await writeWorkbook({ Assignments: rows, Moved: [rows[0], ["Bea", "Garden"]], Unplaced: [["person"], ["Eli"]] }),
  ],
])(
  "in a result as %s, the new and the unplaced have no previous place, and the gone get a notice",
  async (_, previous) => {
    const reading = await readAll({ people, places, previous });
    expect(previousOf(reading)).toEqual(["Radio", undefined, undefined]);
    expect(reading.codes).toEqual(["merged_spellings", "gone"]);
    expect(reading.told).toContain('passed over: "Zoe"');
  },
);

test("rows without a place are read as such wherever they stand", async () => {
  const table = "person,place,count\n1,,2\n2,,1\n3,North,4\n3,,1\n\nA longer name than others,,\n";
  expect(await assignmentsFromTable(named(table), {})).toEqual([{ person: "3", place: "North", count: 4 }]);
  expect(await assignmentsFromTable(named("person,place\nAda,\nBea,\n"), {})).toEqual([]);
});

test("an id that names someone exactly is not overruled by another spelling", async () => {
  const previous = resultOf(["ada", "Bridge"], ["Ada", "Radio"]);
  const reading = await readAll({ people, places, previous });
  expect([previousOf(reading)[0], reading.codes]).toEqual(["Radio", ["gone"]]);
});

const cohort = "id,group,count\nlaw,F,5\n";
test("a cohort that was at one place keeps it, also when it has shrunk", async () => {
  expect(previousOf(await read({ people: cohort, places, previous: resultOf(["law", "Radio", 6]) }))).toEqual([
    "Radio",
  ]);
});

test.each([
  ['gives a place to none of these people: it has "Zoe"', people, resultOf(["Zoe", "Radio"])],
  ["holds no allocation", people, '{"status":"infeasible"}'],
  ["previous, assignments[0].place: is required", people, '{"assignments":[{"person":"Ada"}]}'],
  ["not valid JSON", people, '{"assignments":'],
  ['expected a column named "person"', people, "item,value\nstatus,infeasible\n"],
  ['"Ada" is at several places', people, resultOf(["Ada", "Radio"], ["Ada", "Garden"])],
  ['were split over "Radio", "Garden"', cohort, resultOf(["law", "Radio", 3], ["law", "Garden", 2])],
  ['the 5 people of "law" had only 3 seats', cohort, resultOf(["law", "Radio", 3])],
])("refused: %s", async (message, people, previous) => {
  await expect(read({ people, places, previous })).rejects.toThrow(message);
});

test("a column and a result are not both taken", async () => {
  const contents = { people: "id,group,was\nAda,F,Radio\n", places, previous: json };
  await expect(read(contents, { previousColumn: "was" })).rejects.toThrow("cannot be given beside previous");
});

test("a result replaces what a JSON instance says, and one that is malformed is left as it is", async () => {
  const instance = { teams: { count: 2 }, people: [{ id: 1 }, { id: 2, previous: "Team 1" }] };
  const earlier = named(resultOf(["1", "team 2"]));
  expect(previousOf((await amendInstance(instance, {}, earlier)).instance)).toEqual(["Team 2", undefined]);
  for (const malformed of [{ people: [null], places: [null] }, { people: 1 }, []])
    expect((await amendInstance(malformed, { optionalPlaces: true }, earlier)).instance).toEqual(malformed);
});
