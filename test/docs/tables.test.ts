import { expect, test } from "vitest";
import { solve } from "../../solver/index.js";
import { readAll } from "../shared/tables/support.js";
import { blocksOf } from "./pages.js";

const samples = blocksOf("docs/tables.md").flatMap(({ language, text }) => (language === "csv" ? text : []));
const [roster, byRank, byPlace, ranking, rows, eligible, ratings, quotas, pools, ties, survey, ...more] = samples;

// Each with the options that the page gives it.
const PLACES = [
  [quotas, {}],
  [pools, { poolColumn: "supervisor", poolCapacityColumn: "load" }],
];
const TIES = {
  friendsColumn: "friends",
  togetherColumn: "together with",
  apartColumn: "apart from",
  apartBy: "last term",
};

test.each([
  ["a roster", { people: roster }, {}, undefined],
  ["a column per rank", { people: byRank }, {}, [2]],
  ["a column per place", { people: byPlace }, {}, [2]],
  ["a ranking in one cell", { people: ranking }, { rankingColumn: "Put the projects in order" }, [2]],
  ["a row per person and choice", { people: rows }, {}, [2]],
  ["a list of eligible places", { people: eligible }, {}, [1]],
  ["a table of preferences", { people: roster, preferences: ratings }, { matrix: "ratings" }, [2]],
  ["ties", { people: ties }, TIES, undefined],
  ["a header of two rows", { people: survey }, { groupColumn: "Gender", matrix: "costs" }, [2]],
])("the sample of %s is solved with either sample of places", async (_, tables, options, choices) => {
  for (const [places, ofPlaces] of PLACES) {
    const { codes, told, ...instance } = await readAll({ ...tables, places }, { ...options, ...ofPlaces });
    expect(codes, told).toEqual(tables.people === survey ? ["skipped_rows"] : []);
    const result = await solve({ ...instance, tolerance: 1 });
    expect([result.status, result.choices]).toEqual(["optimal", choices]);
  }
});

test("the page has no other sample", () => {
  expect(more).toEqual([]);
});
