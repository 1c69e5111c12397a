import { expect, test } from "vitest";
import { formatSummary } from "../../cli/terminal/summary.js";
import { label, within } from "../../cli/terminal/text.js";
import { describeProgress } from "../../shared/wording/progress.js";
import { solve } from "../../solver/index.js";
import { CLASSMATES, example, SHORT_OF_SEATS, withAttributes } from "../support/instances.js";

const WORKINGS = "How it was worked out";

/** With the padding of columns taken out. */
const shown = (result) => formatSummary(result).replace(/ +/g, " ");
const summaryOf = async (instance, options?) => shown(await solve(instance, options));

test("a summary names the unplaced, the moved, the closed and the loads", async () => {
  const text = await summaryOf(SHORT_OF_SEATS);
  expect(text).toMatch(/^optimal: 3 people have no place\. Every rule holds\. This is the best possible\.\n/);
  expect(text).toContain("people placed 4 (of 7, in 2 places)\n first choices 42.9 % (3 people)\n average rank 1.25 ");
  expect(text).toContain("unplaced 3 (the fewest possible)\n moved 3 (the fewest possible)\n");
  expect(text).toContain("Choices\n 1st choice 3 42.9 %\n 2nd choice 1 14.3 %\n no place 3 42.9 %\n\n");
  expect(text).toContain("Unplaced\n person count\n crew 2\n +Cy 1\n\n");
  expect(text).toContain("Moved\n person from to count\n crew =hall (no place) 2\n Bo -gone yard 1\n\n");
  expect(text).toContain("Closed\n annex\n\nLoads\n limit people allowed\n @warden 4 at most 5\n\n");
  expect(text).toContain("annex 0 closed");
  expect(text.split(WORKINGS)[0]).not.toMatch(/tolerance|balance|measure|group|gap/i);
});

test("where everyone could be placed, it says so and lists nobody", async () => {
  const text = await summaryOf({ ...example("teams"), allowUnplaced: true });
  expect(text).toMatch(/^optimal: Everyone is placed/);
  expect(text).toContain("largest place 5 (the smallest possible)\n smallest place 4 (the largest possible)");
  expect(text).not.toContain("Unplaced");
});

test("long lists are cut short, and users' text cannot act on the terminal", async () => {
  const places = Array.from({ length: 60 }, (_, id) => ({ id, minSize: 2, optional: true }));
  const limits = places.map(({ id }) => ({ places: [id], max: 100 - id, pooled: true }));
  const people = Array.from({ length: 1000 }, (_, id) => ({ id: `\x1b[2J${id}`, count: 2, eligible: [], previous: 0 }));
  const text = await summaryOf({ allowUnplaced: true, places, limits, people });
  expect(text.match(/and 1,960 more people; --out FILE.xlsx and --json have the whole list/g)).toHaveLength(2);
  expect(text).toMatch(/Closed\n( \d+\n){20} and 40 more places;/);
  expect(text).toMatch(/allowed\n limits\[59\] 0 at most 41\n.*and 40 more limits, none with less room/s);
  expect(text).toContain("and 40 more places, none larger");
  expect(text).not.toContain("\x1b");
});

test("an objective that is not proven has its bound", async () => {
  const objectives = [
    { name: "unplaced", value: 3, bound: 2 },
    { name: "largest-size", value: 3, bound: 2 },
    { name: "smallest-size", value: 1, bound: 2 },
    { name: "worst-cost", value: 2, bound: 1 },
    { name: "moves", value: 3, bound: 1 },
  ];
  const text = shown({ ...(await solve(SHORT_OF_SEATS)), status: "feasible", stopReason: "stalled", objectives });
  const [plain, workings] = text.split(WORKINGS);
  expect(plain).toMatch(/^feasible: 3 people .* This is the best found so far: up to 1 more might be placed\. The al/);
  expect(plain).toContain(" unplaced 3 (the fewest found)\n largest place 3 (the smallest found)\n");
  expect(workings.split("\n").slice(1, 7)).toEqual([
    " status feasible (stalled)",
    " unplaced 3 (at least 2 must be)",
    " largest place 3 (at least 2 is needed)",
    " smallest place 1 (at most 2 is possible)",
    " worst cost 2 (none is below 1)",
    " moved 3 (at least 1 must be)",
  ]);
});

test.each(["schools", "placements", "projects", "waiting-list", "classes", "teams-infeasible"])(
  "the summary of %s keeps its jargon for the end",
  async (name) => {
    const [plain, workings] = (await summaryOf(example(name))).split(WORKINGS);
    expect(plain).not.toMatch(/bound|treewidth|component|pricing|matching|proven|\bcost \d/i);
    expect(workings).toMatch(/status (optimal|infeasible) .*structure \d+ people/s);
  },
);

test("the trade-off shows what is known at each tolerance", async () => {
  const tradeoff = [
    { tolerance: 0, status: "unknown" },
    { tolerance: 1, status: "feasible", cost: 450, costBound: 440, choices: [180, 180] },
    { tolerance: 2, status: "optimal", cost: 438, costBound: 438, choices: [270, 90] },
  ];
  expect(shown({ ...(await solve(example("schools"))), tradeoff })).toContain(
    "Trade-off\n tolerance first choices average rank cost result\n 0 – – – none found yet\n 1 50.0 % 1.50 450 nearly best: at most 2.3 % from it\n 2 75.0 % 1.25 438 best possible\n",
  );
});

const pair = [{ id: "pair", count: 2, costs: [1, 4] }];
test.each([
  ["--allow-unplaced", { places: [{ id: "x", capacity: 1 }], people: [{ id: "pair", count: 2 }] }],
  ["--optional-places", { places: [{ id: "x", minSize: 3 }, { id: "y" }], people: pair }],
  ["--worst-cost 4", { worstCost: 1, places: [{ id: "x", capacity: 1 }, { id: "y" }], people: pair }],
])("a remedy comes with its flag, %s", async (flag, instance) => {
  expect(await summaryOf(instance)).toMatch(new RegExp(`What would help\n( .*\n)* .+ \\(${flag}\\)$`, "m"));
});

test("progress names each objective, and gives up the settled ones to fit a line", () => {
  const objectives = [
    { name: "unplaced", value: 43, bound: 43 },
    { name: "moves", value: 1200, bound: 1190 },
    { name: "cost", value: 512, bound: 498 },
  ];
  const progress = { phase: "solving", elapsedSeconds: 1, objectives, cost: 512, costBound: 498 };
  expect(describeProgress(progress)).toBe("improving · unplaced 43 · moved 1,200");
  expect(describeProgress(progress, 30)).toBe("improving · moved 1,200");
  expect(describeProgress(progress, 17)).toBe("improving · moved");
  expect(describeProgress({ ...progress, objectives: objectives.slice(2), algorithm: "pricing" })).toBe(
    "improving · at most 2.9 % from the best possible",
  );
  expect(describeProgress({ phase: "solving", toleranceBound: 2 })).toBe("looking for an allocation");
});

test("progress names the attributes, as text that fits", () => {
  const objectives = [
    { name: "friendless", value: 2, bound: 0 },
    { name: "tolerance:成績\n", value: 0.1 * 3, bound: 0.1 },
  ];
  const line = describeProgress({ phase: "solving", objectives }, Infinity, label);
  expect(line).toBe("improving · tolerance of 成績\\u000a 0.3 · without a friend 2");
  expect(within(line, 28)).toBe("improving · tolerance of 成");
});

test("a summary has each attribute's tolerance and balance, and names the friendless", async () => {
  const text = await summaryOf(CLASSMATES);
  expect(text).toContain(
    "tolerance of gender 1 (the smallest possible)\n tolerance of grade 0.3 (the smallest possible)\n without a friend 1 (the fewest possible)\n",
  );
  expect(text).toContain("Without a friend\n +Cy\n\n");
  expect(text).toContain("limit who people allowed\n limits[0] gender = F 2 at most 3\n");
  expect(text).toMatch(/gender 1 of 1 F 1\n M 0 to 1\n @x 0 to 1\n grade 0\.2[78] of 0\.3 mean 2\.50 to 3\.05\n\n/);
  expect(text).toMatch(/gender grade\n place size F \+ M \+ @x gap mean gap\n =hall 2 1 \+ 1 \+ 0 1 2\.50 0\.2[78]\n/);
  expect(text).toContain(`shed closed\n\n${WORKINGS}`);
});

test("many places and values stay short, and the most uneven come first", async () => {
  const places = Array.from({ length: 600 }, (_, id) => ({ id }));
  const people = places.map(({ id }) => ({ id, eligible: [id], attributes: { town: `t${id % 30}`, age: id ** 2 } }));
  const balance = [{ attribute: "town" }, { attribute: "age", measure: "mean", tolerance: 300_000 }];
  const [text] = (await summaryOf({ places, people, balance })).split(WORKINGS);
  expect(text).toContain("25 other values 0 to 1\n");
  expect(text).toContain("t4 + others gap mean gap\n 599 1 0 + 0 + 0 + 0 + 0 + 1 1 358,801.00 ");
  expect(text).toContain("and 580 more places, none more uneven");
  expect(text.split("\n").length).toBeLessThan(45);
});

test("many attributes with long or odd names stay narrow, and cannot act on the terminal", async () => {
  const names = Array.from({ length: 25 }, (_, index) => `\x1b[2J${index}${"long".repeat(99)}`);
  const [text] = formatSummary(await solve(withAttributes(["__proto__", ...names]))).split(WORKINGS);
  expect(text).toMatch(/tolerance of __proto__ +0 /);
  expect(text).toContain("and 6 more attributes;");
  expect(text).toMatch(/and \d+ more attributes, too wide to show/);
  expect(text).not.toContain("\x1b");
  expect(Math.max(...text.split("\n").map(({ length }) => length))).toBeLessThan(150);
});
