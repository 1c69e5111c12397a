import { expect, test } from "vitest";
import { noticesOf } from "../../../shared/instance/notices.js";
import { readInstance } from "../../../shared/instance/read.js";
import { amendInstance } from "../../../shared/tables/index.js";
import { previewTables } from "../../../shared/tables/preview.js";
import { projects as places, reference } from "./class.js";
import { file, filesOf, read, readAll } from "./support.js";

const roster = String(file("roster.csv"));
const teams = (people: string, options: object) => readAll({ people }, { teams: 2, ...options });
const column = (header: string, ...cells: unknown[]) =>
  `name;${header}\n${cells.map((cell, row) => `p${row};${cell}\n`).join("")}`;
const notAlone = (who: object) => ({ who, min: 2, orNone: true });

test("balanced columns become attributes under their headers, and no group is needed", async () => {
  const balance = ["GENDER", "major:max-min:2", "score:Mean:0,5"];
  const { people, codes, ...instance } = await readAll({ people: roster, places }, { balance });
  expect(instance.balance).toEqual([
    { attribute: "gender" },
    { attribute: "major", measure: "max-min", tolerance: 2 },
    { attribute: "score", measure: "mean", tolerance: 0.5 },
  ]);
  expect([people[0], codes]).toEqual([{ id: "Ada", attributes: { gender: "F", major: "Art", score: 90 } }, []]);
});

test.each([
  ["Q3: year", "Q3: year", {}],
  ["Q3: year", "Q3: year:mean:min", { measure: "mean", tolerance: "min" }],
  ["test:mean", "test:mean", {}],
  ["test:mean", "test:mean:mean", { measure: "mean" }],
  ["__proto__", "__proto__", {}],
  ["constructor", "constructor:mean", { measure: "mean" }],
])("a column %j is named by %j", async (header, balance, rule) => {
  const { codes, told, ...instance } = await teams(column(header, 1, 2), { balance });
  expect(instance.balance).toEqual([{ attribute: header, ...rule }]);
  expect(readInstance(JSON.parse(JSON.stringify(instance))).compact.balance[0].value).not.toContain(Number.NaN);
});

test("the groups' own column is balanced once, as the option says", async () => {
  const options = { groupColumn: "gender", tolerance: "min", measure: "max-min" };
  for (const balance of ["gender:proportional:1", "group:proportional:1"]) {
    const instance = await teams(roster, { ...options, balance });
    expect([instance.measure, instance.tolerance, instance.balance]).toEqual(["proportional", 1, undefined]);
    expect(instance.people[0]).toEqual({ id: "Ada", group: "F" });
  }
  expect((await teams(roster, { groupColumn: "gender", balance: "gender" })).measure).toBe("proportional");
});

test("a balanced column called group is an attribute, and may have blanks", async () => {
  const people = column("group", "a", "b", "", "a");
  await expect(teams(people, {})).rejects.toThrow(/row 4, column "group": is empty.*--balance/);
  const instance = await teams(people, { balance: "group", notAlone: "group=a" });
  expect(instance).toMatchObject({ balance: [{ attribute: "Group" }], limits: [notAlone({ Group: "a" })] });
  expect(instance.people.slice(1, 3)).toEqual([{ id: "p1", attributes: { Group: "b" } }, { id: "p2" }]);
});

test("spellings are joined, and blanks and look-alikes noticed", async () => {
  const cells = ["Art", "art.", "Art", "", "N/A", "None", "Arts"];
  const { people, told } = await teams(column("major", ...cells), { balance: "major" });
  const majors = ["Art", "Art", "Art", undefined, undefined, "None", "Arts"];
  expect(people.map(({ attributes }) => attributes?.major)).toEqual(majors);
  expect(told).toMatch(/"art\." as "Art".*no value in 2 rows of 7 \(row 5, row 6\).*"N\/A".*"Arts" and "Art"/s);
});

test("a column that is only ticked or blank cannot be balanced, and says so", async () => {
  expect((await teams(column("support", "x", "", "x"), { balance: "support" })).told).toContain("has no effect");
});

test("a mean reads numbers as other columns do", async () => {
  const { people } = await teams(column("mark", "1,5", "2,250", "-", "1 250"), { balance: "mark:mean" });
  expect(people.map(({ attributes }) => attributes?.mark)).toEqual([1.5, 2.25, undefined, 1250]);
});

test.each([
  [[90, 85, 60], true],
  [["1,3", "2,0"], true],
  [[51, 62, 73, 84, "absent"], true],
  [[0, 1, 1], false],
  [[7, 8, 9, 10, 11], false],
  [["007", "019", "040"], false],
])("counting %j suggests the mean: %s, in a table and in JSON alike", async (cells, isSuggested) => {
  const { codes, told, ...instance } = await teams(column("score", ...cells), { balance: "score" });
  expect([codes, told.includes("score:mean")]).toEqual([isSuggested ? ["doubtful_measure"] : [], isSuggested]);
  expect(noticesOf(instance).map(({ message }) => message)).toEqual(isSuggested ? [told] : []);
});

test.each([
  [reference.replace(/,choice.*|(?<=,[FM]),.*/g, ""), { notAlone: "group=f" }, { group: "F" }],
  [roster, { groupColumn: "gender", notAlone: ["group=F", "Gender = F"] }, { group: "F" }],
  [column("Your group", "a", "a", "b"), { notAlone: "Your group=a" }, { group: "a" }],
  [roster, { notAlone: "major=law" }, { major: "Law" }],
  [column("age (1=young)", ">=65", "1"), { notAlone: "age (1=young)=>=65" }, { "age (1=young)": ">=65" }],
])("nobody alone: %#", async (people, options, who) => {
  const { codes, told, ...instance } = await teams(people, options);
  expect(instance.limits).toEqual([notAlone(who)]);
  expect(readInstance(instance).compact.selections[0].length).toBeGreaterThan(0);
});

test("with a row per choice, a person's rows must agree", async () => {
  const people = "student,major,project,rank\nAda,Art,Radio,1\nAda,,Garden,2\nBea,Law,Radio,1\nBea,Law,Bridge,2\n";
  expect((await read({ people, places }, { balance: "major" })).people[0].attributes).toEqual({ major: "Art" });
  await expect(read({ people: people.replace(",,", ",Law,"), places }, { balance: "major" })).rejects.toThrow(
    'row 3, column "major": differs',
  );
});

test.each([
  ['no column is named "sex"; the columns are "name"', { balance: "sex:mean" }],
  ['no column is named "group"', { notAlone: "group=F" }],
  ['"score:average" has no measure after "score"', { balance: "score:average" }],
  ['"gender:max-min:0.5" must be a whole number', { balance: "gender:max-min:0.5" }],
  ["must be a number, 0 or more", { balance: "score:mean:-1" }],
  ['names "score" twice', { balance: ["score", "score:mean"] }],
  ["names the groups twice", { groupColumn: "gender", balance: ["gender", "group"] }],
  ['row 2, column "major": expected a number (found "Art")', { balance: "major:mean" }],
  ["have no mean", { groupColumn: "score", balance: "score:mean" }],
  ["another tolerance than tolerance", { groupColumn: "gender", balance: "gender:max-min:1", tolerance: 2 }],
  ["write COLUMN:MEASURE:TOLERANCE", { balance: "gender", tolerance: 2 }],
  ["expected COLUMN=VALUE", { notAlone: "gender" }],
  ['nobody\'s "gender" is "W"; its values are "F", "M"', { notAlone: "gender=W" }],
])("refused: %s", async (message, options) => {
  await expect(teams(roster, options)).rejects.toThrow(message);
});

test("a column with no values is refused", async () => {
  await expect(teams(column("mark", "", "n/a"), { balance: "mark:mean" })).rejects.toThrow('"mark": has no values');
});

const json = {
  teams: { count: 2 },
  balance: [{ attribute: "grade" }, { attribute: "year", tolerance: 3 }],
  limits: [{ max: 3 }],
  apart: [["a", "b"]],
  people: [
    { id: "a", group: "x", attributes: { grade: 50, year: 1, gender: "F" }, friends: ["b"] },
    { id: "b", group: "y", attributes: { grade: 70, year: 2, gender: "M" } },
  ],
};

test("the options add to a JSON instance, and replace its rule on the same attribute", async () => {
  const options = { balance: ["Gender", "grade:mean:2", "group"], notAlone: ["year=1", "group=X"] };
  const previous = { name: "old.csv", bytes: Buffer.from("person,place\na,Team 1\n") };
  expect(await amendInstance(structuredClone(json), options, previous)).toMatchObject({
    instance: {
      ...json,
      measure: "proportional",
      balance: [{ attribute: "grade", measure: "mean", tolerance: 2 }, json.balance[1], { attribute: "gender" }],
      limits: [{ max: 3 }, notAlone({ year: "1" }), notAlone({ group: "x" })],
      people: [{ ...json.people[0], previous: "Team 1" }, json.people[1]],
    },
    notices: [],
  });
  await expect(amendInstance(json, { balance: "age" })).rejects.toThrow('"age"; people have "group", "grade"');
});

test("a who that selects nobody is noticed", () => {
  const limits = [{ who: { gender: "F" } }, { who: { gender: "F", year: 2 } }, { who: { gender: "X" } }];
  expect(noticesOf({ ...json, balance: [], limits })).toEqual([
    { code: "idle_rule", message: expect.stringMatching(/: limits\[1\] \("gender" is "F" and "year".*limits\[2\]/) },
  ]);
});

test.each([
  { people: 5 },
  { balance: 5, limits: "none" },
  { balance: [null, { attribute: 5 }], limits: [null, { who: 5 }, { who: { gender: { toString: 1 } } }] },
  { limits: [{ who: { year: 1 } }], people: [null, { attributes: { year: { toString: 1 } } }, ...json.people] },
])("what is not valid is left for validation to name: %j", async (faults) => {
  const { instance } = await amendInstance({ ...json, ...faults }, { balance: "gender", notAlone: "year=1" });
  expect(() => readInstance(instance)).toThrow(expect.objectContaining({ code: "invalid_instance" }));
});

test("a preview finds the columns and reads the rules back", async () => {
  const options = { teams: 3, balance: ["gender", "score:mean:1"], notAlone: "gender=F", apartBy: "major" };
  const { people, rules } = await previewTables(filesOf({ people: roster }), options);
  expect(people?.found).toMatchObject({ balance: ["gender", "score"], notAlone: ["gender"], apartBy: ["major"] });
  expect(rules).toEqual([
    '"Ada", "Bea", "Cleo", "Gus", "Hal", "Ian" must be apart; 2 such sets in all.',
    '"gender" is balanced (proportional) as closely as can be; its values are "F", "M".',
    'The mean of "score" is levelled to within 1; "Ada" has 90.',
    'No place has just one person whose "gender" is "F".',
  ]);
});
