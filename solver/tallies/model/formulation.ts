/** A program as a model: a column for each seat, and for each tally that a row names. */
import { Model } from "../../highs/model.js";
import type { Formulation } from "./exact.js";
import { OWN, type Program, type Term } from "./program.js";

export function bySeats(program: Program): Formulation {
  const { seats, crowd } = program;
  return {
    headcount: crowd.headcount,
    largestCount: seats.bandSize.reduce((a, b) => Math.max(a, b), 0),
    weigh: (weights) => Array.from(seats.pair, (pair) => weights[pair]),
    weighBoard: (weights) => seats.sum(weights),
    boardWith: (values) => seats.boardWith(values),
    model: (costs) => modelOf(program, costs),
  };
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
        parts[tallyColumn[at + crowd.entryTally[entry]] - seats.place.length]?.push([seat, crowd.entryAmount[entry]]);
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
