/**
 * A model with a column for each pattern: how many places of its class are filled so. Its rows only see to it that everyone
 * has one seat. Places alike are not told apart, and no fraction can mix what their rules forbid, so its bounds are strong.
 */
import { Model } from "../../highs/model.js";
import type { Board } from "../board.js";
import { sizeOf } from "../crowd/crowd.js";
import { listsBy } from "../lists.js";
import type { Formulation } from "../model/exact.js";
import type { Term } from "../model/program.js";
import type { Reach } from "../reach.js";
import type { Patterns } from "./list.js";

/** At most so many people are `unplaced`. */
export function byPatterns(board: Board, reach: Reach, { classes, totals }: Patterns, unplaced: number): Formulation {
  const { crowd } = board;
  const { unitKind, unitProfile, kindSize, placeCount, headcount } = crowd;
  const all = classes.flatMap(({ patterns }) => patterns);
  return {
    headcount,
    largestCount: kindSize.reduce((a, b) => Math.max(a, b), placeCount),
    isWide: true,
    weigh: (weights) => all.map(({ pairs }) => pairs.reduce((sum, pair) => sum + weights[pair], 0)),
    weighBoard: (weights) => board.sum(weights),
    boardWith: (values) => boardWith(reach, classes, values),
    model(costs) {
      const model = new Model();
      const addRow = (terms: Iterable<Term>, lower: number, upper: number): void => {
        for (const [column, factor] of terms) model.addTerm(column, factor);
        model.endRow(lower, upper);
      };
      const ofKind = Array.from(kindSize, () => new Map<number, number>());
      for (const { places, patterns } of classes) {
        const isNowhere = places[0] === placeCount;
        const terms = patterns.map(({ units }): Term => {
          const most = isNowhere ? kindSize[unitKind[units[0]]] : places.length;
          const column = model.addColumn(0, most, "integer", costs[model.columnCount]);
          for (const own of units.map((unit) => ofKind[unitKind[unit]])) own.set(column, (own.get(column) ?? 0) + 1);
          return [column, isNowhere ? sizeOf(crowd, unitProfile[units[0]]) : 1];
        });
        addRow(terms, isNowhere ? 0 : places.length, isNowhere ? unplaced : places.length);
      }
      for (const [kind, terms] of ofKind.entries()) addRow(terms, kindSize[kind], kindSize[kind]);

      for (const [total, { min, max, orNone }] of totals.entries()) {
        const terms = all.map(({ amounts }, column): Term => [column, amounts[total]]);
        const isAny = model.addColumn(orNone ? 0 : 1, 1, "integer");
        addRow([...terms, [isAny, -min]], 0, Infinity);
        addRow([...terms, [isAny, -Math.min(max, headcount)]], -Infinity, 0);
      }
      return model;
    },
  };
}

/** Nothing if the numbers are wrong. */
function boardWith(reach: Reach, classes: Patterns["classes"], values: Float64Array): Board | undefined {
  const { unitKind, unitCount, kindCount, placeCount } = reach.crowd;
  const { start, items } = listsBy(kindCount, unitKind);
  const next = start.slice();
  const place = new Int32Array(unitCount);
  let column = 0;
  for (const { places, patterns } of classes) {
    const free = [...places];
    for (const { units } of patterns) {
      for (let times = Math.round(values[column++]); times > 0; times--) {
        const at = places[0] === placeCount ? placeCount : free.pop();
        if (at === undefined) return undefined;
        for (const unit of units) place[items[next[unitKind[unit]]++]] = at;
      }
    }
  }
  if (next.some((end, kind) => kind < kindCount && end !== start[kind + 1])) return undefined;
  return reach.boardOf(place);
}
