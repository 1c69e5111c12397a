import { seatWithin } from "../../flow/seating.js";
import { surround } from "../../flow/windows.js";
import { Model } from "../../highs/model.js";
import { type Magnitudes, MOST_COST } from "../../highs/reliability.js";
import { type Bounds, copyBounds } from "../../measure/bounds.js";
import { FairCounts } from "../../measure/fair-counts.js";
import { NearestCounts } from "../../measure/nearest-counts.js";
import { type Incidence, incidenceOf } from "../../problem/incidence.js";
import { nestingOf } from "../../problem/limits.js";
import { cellCounts, dearestPair, headcountOf, isFair, type Matching, type Problem } from "../../problem/problem.js";
import type { Run } from "../run.js";
import { SwitchRows } from "./switch-rows.js";

/** A steeper row gains next to nothing, and strains HiGHS's tolerances. */
const MOST_STEEPNESS = 64;

/**
 * A problem as a mixed-integer model. The columns are the pairs, the cells' counts, and per place its anchor and, where
 * the measure has them, who leads; and whether it is open, where it may close. Pairs are continuous, since a flow makes
 * them whole. So are the counts where whole anchors alone give them whole windows.
 */
export class FairModel {
  readonly model = new Model();
  readonly magnitudes: Magnitudes;
  private readonly problem: Problem;
  private readonly fair: FairCounts;
  private readonly firstCell: number;
  /** Per place; its leader columns follow. */
  private readonly anchorColumn: Int32Array;

  private readonly switches: SwitchRows;

  /** `bounds` come from propagation. */
  constructor(problem: Problem, bounds: Bounds) {
    this.problem = problem;
    const dearestCost = dearestPair(problem);
    this.magnitudes = {
      people: headcountOf(problem),
      largestCount: bounds.cellMax.reduce((largest, count) => Math.max(largest, count), 0),
      dearestCost,
      costUnit: 2 ** Math.max(0, Math.ceil(Math.log2(dearestCost / MOST_COST))),
    };
    this.fair = new FairCounts(problem, bounds);
    this.firstCell = problem.pairPlace.length;
    this.anchorColumn = new Int32Array(problem.placeCount);
    const incidence = incidenceOf(problem);
    this.addRows();
    this.addCells(bounds, incidence);
    for (let place = 0; place < problem.placeCount; place++) this.addPlace(place);
    this.switches = new SwitchRows(this.model, problem, this.fair, incidence);
  }

  /** The columns' values for a valid matching. */
  valuesOf(matching: Matching): Float64Array {
    const { problem, fair } = this;
    const { groupCount } = problem;
    const counts = cellCounts(problem, matching);
    const values = new Float64Array(this.model.columnCount);
    values.set(matching);
    values.set(counts, this.firstCell);
    for (const [place, column] of this.anchorColumn.entries()) {
      const own = counts.subarray(place * groupCount, (place + 1) * groupCount);
      const order = [...own.keys()].sort((a, b) => own[b] - own[a]);
      fair.load(place);
      if (this.hasLeaders) for (const group of order.slice(0, 2)) values[column + 1 + group] = 1;
      if (problem.measure.anchorIsSize) values[column] = own.reduce((sum, count) => sum + count, 0) / fair.step;
      else values[column] = own[order[problem.measure.hasLeaders ? 1 : groupCount - 1]] ?? 0;
    }
    this.switches.setValues(counts, values);
    return values;
  }

  /**
   * The cheapest whole matching in the solution's windows. With counts of many millions, HiGHS's tolerances can hide a
   * few people too many: such a place gets the nearest fair counts, and there may be no matching.
   */
  matchingOf(values: Float64Array, { spend, random }: Run): Matching | undefined {
    const { problem, fair } = this;
    const windows = copyBounds(problem);
    const nesting = nestingOf(problem);
    const nearest = new NearestCounts(fair, random);
    const counts = values.slice(this.firstCell, this.firstCell + windows.cellMin.length).map(Math.round);
    for (const [place, column] of this.anchorColumn.entries()) {
      const at = place * problem.groupCount;
      fair.load(place);
      if (!this.countsAreWhole) {
        if (fair.open() && !this.switches.isOpen(place, values)) fair.emptyBox();
        else fair.box(Math.round(values[column]));
        fair.copyBox(place, windows);
      } else if (isFair(problem, place, counts)) surround(fair, nesting, place, counts, at, windows);
      else if (nearest.find(counts, at) < Infinity) surround(fair, nesting, place, nearest.target, 0, windows);
      else return undefined;
    }
    return seatWithin(problem, windows, spend);
  }

  private get hasLeaders(): boolean {
    return this.problem.measure.hasLeaders && this.problem.groupCount > 1;
  }

  private get countsAreWhole(): boolean {
    return this.hasLeaders || this.problem.measure.anchorIsSize || nestingOf(this.problem).loose.length > 0;
  }

  private addRows(): void {
    const { model, problem } = this;
    for (let row = 0; row < problem.rowCount; row++) {
      for (let pair = problem.rowStart[row]; pair < problem.rowStart[row + 1]; pair++) {
        model.addTerm(
          model.addColumn(
            0,
            problem.rowSize[row],
            "continuous",
            (problem.pairCost?.[pair] ?? 0) / this.magnitudes.costUnit,
          ),
          1,
        );
      }
      model.endRow(problem.rowSize[row], problem.rowSize[row]);
    }
  }

  private addCells({ cellMin, cellMax }: Bounds, { cellStart, pairs }: Incidence): void {
    const { model } = this;
    for (let cell = 0; cell < cellMin.length; cell++) {
      for (let index = cellStart[cell]; index < cellStart[cell + 1]; index++) model.addTerm(pairs[index], 1);
      model.addTerm(model.addColumn(cellMin[cell], cellMax[cell], this.countsAreWhole ? "integer" : "continuous"), -1);
      model.endRow(0, 0);
    }
  }

  private addPlace(place: number): void {
    const { model, fair } = this;
    const { groupCount, measure } = fair;
    const firstCell = this.firstCell + place * groupCount;
    fair.load(place);
    fair.findAnchors();
    const anchor = model.addColumn(fair.first / fair.step, fair.last / fair.step, "integer");
    this.anchorColumn[place] = anchor;

    for (let group = 0; group < groupCount; group++) {
      model.addTerm(firstCell + group, 1);
      model.addTerm(anchor, (-fair.step * measure.weight[group]) / measure.denominator);
      model.endRow(-fair.below(group), fair.tolerance);
    }
    if (measure.anchorIsSize || fair.minSize > 0 || fair.capacity < Infinity) {
      for (let group = 0; group < groupCount; group++) model.addTerm(firstCell + group, 1);
      if (measure.anchorIsSize) model.addTerm(anchor, -fair.step);
      model.endRow(measure.anchorIsSize ? 0 : fair.minSize, measure.anchorIsSize ? 0 : fair.capacity);
    }
    if (this.hasLeaders) this.addLeaders(firstCell, anchor);
    else if (measure.name === "max-min" && fair.first < fair.last) this.addEnds(firstCell, anchor);
  }

  /**
   * At the last anchor the capacity may leave a count less than its window, and at the first the minimum size may. A
   * fractional anchor just short of the end would escape that, so the last step's rows are made steeper.
   */
  private addEnds(firstCell: number, anchor: number): void {
    const { model, fair } = this;
    for (const [end, sign] of [
      [fair.last, 1],
      [fair.first, -1],
    ]) {
      fair.box(end);
      const others = sign > 0 ? fair.boxMin : fair.boxMax;
      const spare = (sign > 0 ? fair.capacity : fair.minSize) - others.reduce((sum, count) => sum + count, 0);
      for (let group = 0; group < fair.groupCount; group++) {
        const extreme = others[group] + spare;
        const lost = sign > 0 ? end + fair.tolerance - extreme : extreme - end;
        if (lost <= 0 || lost > MOST_STEEPNESS) continue;
        model.addTerm(firstCell + group, sign);
        model.addTerm(anchor, sign * (lost - 1));
        model.endRow(-Infinity, sign * (extreme + (lost - 1) * end));
      }
    }
  }

  /** Two groups lead, and a leader's count is at least the anchor. */
  private addLeaders(firstCell: number, anchor: number): void {
    const { model, fair } = this;
    for (let group = 0; group < fair.groupCount; group++) {
      const shortfall = Math.max(0, fair.last - fair.min[group]);
      model.addTerm(model.addColumn(0, 1, "integer"), -shortfall);
      model.addTerm(firstCell + group, 1);
      model.addTerm(anchor, -1);
      model.endRow(-shortfall, Infinity);
    }
    for (let group = 0; group < fair.groupCount; group++) model.addTerm(anchor + 1 + group, 1);
    model.endRow(2, 2);
  }
}
