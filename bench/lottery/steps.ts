/** A process that repeats the lottery's steps for an instance and its result, and prints their seconds as JSON. */
import { readFileSync } from "node:fs";
import type { CompactInstance } from "../../shared/instance/compact.js";
import { readInstance } from "../../shared/instance/read.js";
import type { Result } from "../../shared/result.js";
import { Dealer } from "../../solver/lottery/deal.js";
import { type Draw, drawLots } from "../../solver/lottery/draw.js";
import { inDrawnOrder } from "../../solver/lottery/renumber.js";
import { type Merged, merge, withTolerance } from "../../solver/problem/merge.js";
import type { Matching } from "../../solver/problem/problem.js";

/** Assignments by the input's numbers. */
type Seated = Record<"person" | "place" | "count", Float64Array>;

const seconds = { drawing: 0, renumbering: 0, dealing: 0 };
export type StepSeconds = typeof seconds;

function timed<Value>(step: keyof StepSeconds, work: () => Value): Value {
  globalThis.gc?.();
  const start = performance.now();
  const value = work();
  seconds[step] += (performance.now() - start) / 1000;
  return value;
}

/** Lets go of all objects, as the solver's thread has none to collect. */
function load(instanceFile: string, resultFile: string): [CompactInstance, Draw, Seated, tolerance: number] {
  const checked = readInstance(JSON.parse(readFileSync(instanceFile, "utf8")));
  const { assignments = [], seed = 0, tolerance = 0 }: Result = JSON.parse(readFileSync(resultFile, "utf8"));
  const numbering = (rows: { id: string | number }[]): Map<string, number> =>
    new Map(rows.map(({ id }, index) => [String(id), index]));
  const [people, places] = [numbering(checked.instance.people), numbering(checked.instance.places)];
  const seated = {
    person: Float64Array.from(assignments, ({ person }) => people.get(person) as number),
    place: Float64Array.from(assignments, ({ place }) => places.get(place) as number),
    count: Float64Array.from(assignments, ({ count = 1 }) => count),
  };
  return [checked.compact, timed("drawing", () => drawLots(checked, seed)), seated, tolerance];
}

function matchingOf({ problem, personRow }: Merged, { personOrigin, placeOrigin }: Draw, seated: Seated): Matching {
  const rowOf = new Int32Array(personRow.length);
  for (const [person, origin] of personOrigin.entries()) rowOf[origin] = personRow[person];
  const matching = new Float64Array(problem.pairPlace.length);
  for (const [entry, person] of seated.person.entries()) {
    let pair = problem.rowStart[rowOf[person]];
    while (placeOrigin[problem.pairPlace[pair]] !== seated.place[entry]) pair++;
    matching[pair] += seated.count[entry];
  }
  return matching;
}

const [compact, draw, seated, tolerance] = load(process.argv[2], process.argv[3]);
const merges = [merge(compact, "plain"), ...(compact.pairCost ? [merge(compact)] : [])];
const merged = merges.map((given) => timed("renumbering", () => inDrawnOrder(given, draw)))[merges.length - 1];
const matching = matchingOf(merged, draw, seated);
timed("dealing", () => new Dealer(draw, compact.count).dealMatching(withTolerance(merged, tolerance), matching, true));
console.log(JSON.stringify(seconds));
