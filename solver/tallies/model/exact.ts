/** The rules on HiGHS. */
import type { Model } from "../../highs/model.js";
import { boundError, MOST_COST } from "../../highs/reliability.js";
import { solveModel } from "../../highs/solve-model.js";
import type { Clock } from "../../work.js";
import type { Board } from "../board.js";

/** A bound is rounded up to the next whole weight. */
const WHOLE_GAP = 0.9;

/** One way to state the rules as a model, made from some board. Its first columns seat people. */
export interface Formulation {
  headcount: number;
  /** No column counts more. */
  largestCount: number;
  /** As in `ModelOptions`. */
  isWide?: boolean;
  /** By weights per pair: those columns, and their people as they sit on that board. */
  weigh(weights: Float64Array): number[];
  weighBoard(weights: Float64Array): number;
  /** Columns beyond the `costs` have none. */
  model(costs: number[]): Model;
  /** Nothing if the numbers are wrong. */
  boardWith(values: Float64Array): Board | undefined;
}

export interface Question {
  nodeLimit: number;
  /** Whole numbers per pair, and how much their sum must at least be lowered from what it is on the formulation's board. */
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

export async function solveExactly(formulation: Formulation, clock: Clock, question: Question): Promise<Answer> {
  const { headcount: people, largestCount, isWide } = formulation;
  const { goal, nodeLimit } = question;
  const weights = goal ? formulation.weigh(goal.weights) : [];
  const dearestCost = weights.reduce((a, b) => Math.max(a, b), 0);
  const costUnit = Math.max(1, dearestCost / MOST_COST);
  const costs = weights.map((weight) => weight / costUnit);
  const model = formulation.model(costs);
  // HiGHS passes over the rows of a model without columns.
  if (model.columnCount === 0) model.addColumn(0, 0, "integer");
  const current = goal ? formulation.weighBoard(goal.weights) : 0;
  // A finer line than this between the board and its betters would be lost in HiGHS's tolerances.
  if (goal && goal.saving >= costUnit) {
    for (const [column, cost] of costs.entries()) model.addTerm(column, cost);
    model.endRow(-Infinity, (current - goal.saving + 0.5) / costUnit);
  }

  const offer = (values: Float64Array): void => {
    const board = formulation.boardWith(values);
    if (board) question.offer(board);
  };
  const { status, values, bound } = await solveModel(model, clock, {
    people,
    nodeLimit,
    isWide,
    absoluteGap: Math.max(WHOLE_GAP, (goal?.allowedGap ?? 0) / 2) / costUnit,
    onSolution: offer,
  });
  if (values) offer(values);
  if (status === "infeasible") return { isComplete: true, mostSaving: -Infinity };
  const error = boundError({ people, largestCount, dearestCost, costUnit }, bound * costUnit);
  return {
    isComplete: status === "optimal",
    mostSaving: Number.isFinite(bound) ? current - (bound * costUnit - error) : Infinity,
  };
}
