import { expect, test } from "vitest";
import { csv, reference as people } from "./class.js";
import { file, read, readAll } from "./support.js";

const POOLS = { poolColumn: "supervisor", poolCapacityColumn: "load" };

/** The three projects, with further cells for each. */
const placesWith = (headers: string, ...cells: (string | number)[][]) =>
  csv([
    ["project", "capacity", ...headers.split("|")],
    ...["Bridge", "Garden", "Radio"].map((project, index) => [project, 4, ...cells[index]]),
  ]);
const pooled = (...cells: (string | number)[][]) => ({ people, places: placesWith("supervisor|load", ...cells) });
const optionals = async (cells: string[], options = {}) => {
  const places = placesWith("Optional?", ...cells.map((cell) => [cell]));
  return (await read({ people, places }, options)).places?.map(({ optional }) => optional);
};

test.each([
  ["Yes", "No"],
  ["x", "n"],
  ["TRUE", "FALSE"],
  ["1", "0"],
  ["WAHR", "FALSCH"],
  ["Sí", "Non"],
])("a place is optional with %s, and not with %s", async (yes, no) => {
  expect(await optionals([yes, no, ""])).toEqual([true, false, undefined]);
});

test("the flag makes optional the places that do not say, and an unclear cell is refused", async () => {
  expect(await optionals(["yes", "no", "-"], { optionalPlaces: true })).toEqual([true, false, true]);
  await expect(optionals(["yes", "maybe", ""])).rejects.toThrow('row 3, column "Optional?": expected yes or no');
});

test("a pool's capacity stands on one of its rows or on all, and a blank is no pool", async () => {
  const limits = [{ id: "Dr Elm", places: ["Garden", "Radio"], max: 5, pooled: true }];
  expect(await readAll(pooled(["", ""], ["Dr Elm", 5], ["Dr Elm", 5]), POOLS)).toMatchObject({ limits, codes: [] });
  expect(await readAll(pooled(["n/a", ""], ["Dr Elm", ""], ["dr  elm", 5]), POOLS)).toMatchObject({ limits });
});

test("pools follow the places' names, and their columns are claimed before the usual headers", async () => {
  const places = "code,title,name,max\nP1,Bridge,Oak,3\nP2,Garden,Elm,5\nP3,Radio,Elm,5\n";
  const instance = await read({ people, places }, { poolColumn: "name", poolCapacityColumn: "max" });
  expect(instance.places).toEqual([{ id: "Bridge" }, { id: "Garden" }, { id: "Radio" }]);
  expect(instance.limits?.[1]).toEqual({ id: "Elm", places: ["Garden", "Radio"], max: 5, pooled: true });
});

test.each([
  ['row 4, column "load": differs from the capacity of 5 that row 3 gives "Elm"', ["Elm", 6]],
  ['row 4, column "load": no row gives the capacity of "Ash"', ["Ash", ""]],
  ['row 4, column "supervisor": names no pool, but', ["", 2]],
  ['row 4, column "load": expected a whole number', ["Elm", 2.5]],
  ...["Oak; Elm", "Ash | Yew", "Oak & Elm", "Ash and elm", "Oak, Elm", "Oak/Ash"].map((name) => [
    'row 4, column "supervisor": names several pools',
    [name, 4],
  ]),
])("refused: %s (%j)", async (message, last) => {
  await expect(read(pooled(["Oak", 4], ["Elm", 5], last), POOLS)).rejects.toThrow(message);
});

test("names that may be several pools, or one, get a notice", async () => {
  const toldOf = async (...names: string[]) => (await readAll(pooled(...names.map((name) => [name, 4])), POOLS)).told;
  expect(await toldOf("Oak", "Elm", "Ash & Yew")).toContain('was taken as one: "Ash & Yew"');
  expect(await toldOf("Oak", "Dr Elm", "Dr. Elm")).toContain("these pools look alike");
  expect(await toldOf("Oak, Al", "Elm, Jo", "Elm, Kit")).toBe("");
  await expect(toldOf("Oak, Al", "Elm, Jo", "Elm, Jo and Oak, Al")).rejects.toThrow("names several pools");
});

test("each of the two options needs the other, and a table of places", async () => {
  const contents = pooled(["Oak", 4], ["Elm", 5], ["Elm", 5]);
  await expect(read(contents, { poolColumn: "supervisor" })).rejects.toThrow(/"supervisor": needs poolCapacityColumn/);
  await expect(read(contents, { poolCapacityColumn: "load" })).rejects.toThrow(/"load": needs poolColumn/);
  await expect(read({ people }, POOLS)).rejects.toThrow("(--pool-column): needs a table of places");
});

test("supervisors that are not used are pointed to the options", async () => {
  await expect(read({ people, places: file("supervisors-projects.csv") })).rejects.toThrow("--pool-capacity-column");
  const places = placesWith("Supervisor", ["Oak"], ["Elm"], ["Elm"]);
  expect((await readAll({ people, places })).told).toContain("--pool-column");
});
