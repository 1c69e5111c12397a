import { Model } from "../../../highs/model.js";
import { solveModel } from "../../../highs/solve-model.js";
import { headcountOf, type Matching, type Problem } from "../../../problem/problem.js";
import { OutOfWork } from "../../../work.js";
import type { Run } from "../../run.js";
import { seatOnFloors } from "./floor-flow.js";
import { type HallRow, HallRows } from "./hall-rows.js";

const WORK_TO_LOAD_HIGHS = 60_000_000;
const WORK_PER_MODEL = 1_000_000;
const WORK_PER_TERM = 2000;
const WORK_PER_NODE = 50_000;
const WORK_PER_PAIR_AND_ROUND = 100;

/** Expects a round for every two places, and two rows for each place, over half of the places. */
export function floorSearchWork(placeCount: number, pairCount: number): number {
  const round = WORK_PER_MODEL + WORK_PER_TERM * placeCount ** 2 + WORK_PER_PAIR_AND_ROUND * pairCount;
  return WORK_TO_LOAD_HIGHS + (placeCount / 2) * round;
}

/** A matching of `problem`, or places in conflict. It only spends from `run`, which may be another problem's. */
export async function searchFloors(
  problem: Problem,
  run: Run,
): Promise<{ matching: Matching } | { conflict: Int32Array }> {
  const hallRows = new HallRows(problem, run.spend);
  const everyPlace = new Int32Array(problem.placeCount).map((_, place) => place);
  const singles = Array.from(everyPlace, (place) => hallRows.of(Int32Array.of(place)));
  const whole = hallRows.of(everyPlace);
  const impossible = (row: HallRow): boolean => row.least > row.most;
  const obvious = singles.find(impossible) ?? [whole].find(impossible);
  if (obvious) return { conflict: obvious.places };

  const rows = new Map([[everyPlace.join(), whole]]);
  const target = evenFloors(problem, (whole.least + whole.most) / 2);
  for (let floors: Float64Array | undefined = target; floors; floors = await nearest(target, singles, rows, run)) {
    const seated = seatOnFloors(problem, floors, run.spend);
    if ("matching" in seated) return seated;
    const known = rows.size;
    for (const places of seated.broken) {
      const row = hallRows.of(places);
      if (impossible(row)) return { conflict: places };
      rows.set(places.join(), row);
    }
    // With huge counts, HiGHS's tolerances can let floors through that break a row.
    if (rows.size === known && floors !== target) throw new OutOfWork();
  }
  return { conflict: everyPlace };
}

/** Whole floors that add up to about `total`, in proportion to the places' loads if each row is shared out equally. */
function evenFloors(problem: Problem, total: number): Float64Array {
  const { placeCount, rowCount, rowSize, rowStart, pairPlace } = problem;
  const load = new Float64Array(placeCount);
  for (let row = 0; row < rowCount; row++) {
    const share = rowSize[row] / (rowStart[row + 1] - rowStart[row]);
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) load[pairPlace[pair]] += share;
  }
  const scale = total / headcountOf(problem);
  let sum = 0;
  return load.map((own) => {
    const before = Math.round(sum);
    sum += own * scale;
    return Math.round(sum) - before;
  });
}

/** Floors that keep the rows, if there are any. Staying near `target` keeps them from breaking many others. */
async function nearest(
  target: Float64Array,
  singles: HallRow[],
  rows: Map<string, HallRow>,
  run: Run,
): Promise<Float64Array | undefined> {
  const model = new Model();
  for (const { least, most } of singles) model.addColumn(least, most, "integer");
  for (const [place, { most }] of singles.entries()) {
    model.addTerm(place, 1);
    model.addTerm(model.addColumn(0, most, "continuous", 1), -1);
    model.endRow(-Infinity, target[place]);
  }
  for (const { places, least, most } of rows.values()) {
    for (const place of places) model.addTerm(place, 1);
    model.endRow(least, most);
    run.spend(WORK_PER_TERM * places.length);
  }
  run.spend(WORK_PER_MODEL);
  const nodeLimit = Math.min(2 ** 31 - 1, Math.ceil(run.budget / WORK_PER_NODE));
  const { status, values } = await solveModel(model, run.clock, {
    people: headcountOf(run.problem),
    nodeLimit,
    absoluteGap: target.length,
  });
  if (status === "infeasible") return undefined;
  if (!values) throw new OutOfWork();
  return target.map((_, place) => Math.round(values[place]));
}
