import type { Counts } from "../../lottery/counts.js";
import type { Board } from "../board.js";
import type { Cells } from "../cells.js";
import { addProfile, type Crowd } from "../crowd/crowd.js";
import { placeRulesOf, poolsOf } from "../rules/index.js";
import { Pooled } from "../rules/pooled.js";
import type { PlaceRule } from "../rules/rule.js";
import type { Terms } from "../terms.js";

/** Beside that of one group in a flow. */
const WORK_PER_TALLY = 5;

/** The rules on tallies. Those on ties have no say, since nobody whom they name takes part in a draw. */
export class ProfileCounts implements Counts {
  readonly people: Float64Array;
  readonly workOfAsking: number;
  private readonly cells: Cells;
  private readonly crowd: Crowd;
  private readonly tallies: Float64Array;
  private readonly rules: PlaceRule[];
  private readonly pooled: Pooled;

  /** `units` are beside `cells.cellOf`, and count as people here. */
  constructor(board: Board, terms: Terms, cells: Cells, units: Float64Array) {
    this.cells = cells;
    this.people = new Float64Array(cells.place.length);
    for (let index = 0; index < units.length; index++) this.people[cells.cellOf[index]] += units[index];
    this.crowd = board.crowd;
    this.workOfAsking = WORK_PER_TALLY * board.crowd.tallyCount;
    this.tallies = board.tallies.slice();
    this.rules = placeRulesOf(board.crowd, terms);
    this.pooled = new Pooled(board, poolsOf(board.crowd));
  }

  add(cell: number, units: number): void {
    const { crowd, cells } = this;
    this.people[cell] += units;
    addProfile(crowd, cells.profile[cell], units, this.tallies, cells.place[cell] * crowd.tallyCount);
    this.pooled.add(cells.place[cell], cells.profile[cell], units);
  }

  isSound(cell: number): boolean {
    const place = this.cells.place[cell];
    const at = place * this.crowd.tallyCount;
    return this.rules.every((rule) => rule.violation(this.tallies, at, place) === 0) && this.pooled.isKeptAt(place);
  }

  markets(): Int32Array {
    return Int32Array.from(this.people.keys());
  }
}
