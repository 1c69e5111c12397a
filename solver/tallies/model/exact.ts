/** A program on HiGHS. */
import { Model } from "../../highs/model.js";
import { boundError, MOST_COST } from "../../highs/reliability.js";
import { solveModel } from "../../highs/solve-model.js";
import type { Clock } from "../../work.js";
import type { Board } from "../board.js";
import { OWN, type Program, type Term } from "./program.js";

/** A bound is rounded up to the next whole weight. */
const WHOLE_GAP = 0.9;

export interface Question {
  nodeLimit: number;
  /** Whole numbers per pair, and how much their sum must at least be lowered from what it is on the program's board. */
  goal?: { weights: Float64Array; saving: number; allowedGap: number };
  /** It keeps the rules as far as HiGHS can tell, which is to be checked. */
  offer(board: Board): void;
}

export interface Answer {
  /** Whether the search came to its end. */
  isComplete: boolean;
  /** No solution saves more. `-Infinity` if there is none at all. */
  mostSaving: number;
}

export async function solveExactly(program: Program, clock: Clock, question: Question): Promise<Answer> {
  const { seats, crowd } = program;
  const { goal, nodeLimit } = question;
  if (program.columnCount === 0) return withoutColumns(program, question);
  const dearestCost = goal ? seats.pair.reduce((most, pair) => Math.max(most, goal.weights[pair]), 0) : 0;
  const costUnit = Math.max(1, dearestCost / MOST_COST);
  const costs = Array.from(seats.pair, (pair) => (goal ? goal.weights[pair] / costUnit : 0));
  const model = modelOf(program, costs);
  const current = goal ? seats.sum(goal.weights) : 0;
  // A finer line than this between the board and its betters would be lost in HiGHS's tolerances.
  if (goal && goal.saving >= costUnit) {
    for (const [seat, cost] of costs.entries()) model.addTerm(seat, cost);
    model.endRow(-Infinity, (current - goal.saving + 0.5) / costUnit);
  }

  const offer = (values: Float64Array): void => {
    const board = seats.boardWith(values);
    if (board) question.offer(board);
  };
  const { status, values, bound } = await solveModel(model, clock, {
    people: crowd.headcount,
    nodeLimit,
    absoluteGap: Math.max(WHOLE_GAP, (goal?.allowedGap ?? 0) / 2) / costUnit,
    onSolution: offer,
  });
  if (values) offer(values);
  if (status === "infeasible") return { isComplete: true, mostSaving: -Infinity };
  const largestCount = seats.bandSize.reduce((a, b) => Math.max(a, b), 0);
  const error = boundError({ people: crowd.headcount, largestCount, dearestCost, costUnit }, bound * costUnit);
  return {
    isComplete: status === "optimal",
    mostSaving: Number.isFinite(bound) ? current - (bound * costUnit - error) : Infinity,
  };
}

/** HiGHS passes over the rows of such a model. */
function withoutColumns({ seats, rowLower, rowUpper }: Program, { goal, offer }: Question): Answer {
  const isKept = !goal && rowLower.every((lower, row) => lower <= 0 && rowUpper[row] >= 0);
  if (isKept) offer(seats.boardWith([]) as Board);
  return { isComplete: true, mostSaving: isKept ? 0 : -Infinity };
}

function modelOf(program: Program, costs: number[]): Model {
  const { seats, crowd, columnTally, columnMost, tallyColumn, rowStart, termColumn, termFactor } = program;
  const model = new Model();
  const parts = columnTally.map((): Term[] => []);
  for (const [band, kind] of seats.bandKind.entries()) {
    const profile = crowd.kindProfile[kind];
    for (let seat = seats.bandStart[band]; seat < seats.bandStart[band + 1]; seat++) {
      model.addTerm(model.addColumn(0, seats.bandSize[band], "integer", costs[seat]), 1);
      const at = seats.at(seats.place[seat]);
      for (let entry = crowd.entryStart[profile]; entry < crowd.entryStart[profile + 1]; entry++)
        parts[tallyColumn[at + crowd.entryTally[entry]] - costs.length]?.push([seat, crowd.entryAmount[entry]]);
    }
    model.endRow(seats.bandSize[band], seats.bandSize[band]);
  }

  for (const [index, spot] of columnTally.entries()) {
    if (spot === OWN) {
      model.addColumn(0, columnMost[index], "integer");
      continue;
    }
    const tally = spot % crowd.tallyCount;
    const column = crowd.isSum[tally]
      ? model.addColumn(-Infinity, Infinity, "continuous")
      : model.addColumn(0, program.reachAt(seats.places[(spot - tally) / crowd.tallyCount], tally), "integer");
    model.addTerm(column, 1);
    for (const [seat, amount] of parts[index]) model.addTerm(seat, -amount);
    model.endRow(seats.settled[spot], seats.settled[spot]);
  }

  for (let row = 0; row + 1 < rowStart.length; row++) {
    for (let term = rowStart[row]; term < rowStart[row + 1]; term++) model.addTerm(termColumn[term], termFactor[term]);
    model.endRow(program.rowLower[row], program.rowUpper[row]);
  }
  return model;
}
