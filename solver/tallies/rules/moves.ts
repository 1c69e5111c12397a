/** At most so many people are not where they were. */
import { type Board, NOBODY, type Step } from "../board.js";
import type { Program } from "../model/program.js";
import type { Moves, Rule, Total } from "./rule.js";
import { Sites } from "./sites.js";

export class FewMoves implements Rule {
  readonly sites = new Sites(1);
  private readonly board: Board;
  private readonly pairMoves: Float64Array;
  private readonly most: number;
  /** Per unit, its people who have moved. */
  private readonly moved: Sites;
  private total = 0;

  constructor(board: Board, pairMoves: Float64Array, most: number) {
    this.board = board;
    this.pairMoves = pairMoves;
    this.most = most;
    this.moved = new Sites(board.crowd.unitCount);
    for (let unit = 0; unit < board.crowd.unitCount; unit++) this.look(unit);
  }

  get isKept(): boolean {
    return this.total <= this.most;
  }

  change(step: Step): number {
    return this.sites.changeTo(0, Math.max(0, this.total + this.board.change(this.pairMoves, step) - this.most));
  }

  helps(_: number, step: Step): boolean {
    return this.board.change(this.pairMoves, step) < 0;
  }

  follow({ unit, other }: Step): void {
    this.look(unit);
    if (other !== NOBODY) this.look(other);
  }

  suggest(_: number, moves: Moves): boolean {
    const { kindStart, unitKind, pairPlace } = this.board.crowd;
    const unit = this.moved.broken[moves.below(this.moved.brokenCount)];
    for (let pair = kindStart[unitKind[unit]]; pair < kindStart[unitKind[unit] + 1]; pair++)
      if (this.pairMoves[pair] < this.moved.violation[unit]) return moves.send(unit, pairPlace[pair]);
    return false;
  }

  write(program: Program): void {
    program.addGrowth(this.pairMoves, this.most - this.total);
  }

  totals(): Total[] {
    return [{ of: ({ pairs }) => pairs.reduce((sum, pair) => sum + this.pairMoves[pair], 0), min: 0, max: this.most }];
  }

  private look(unit: number): void {
    const people = this.pairMoves[this.board.pair[unit]];
    this.total += people - this.moved.violation[unit];
    this.moved.set(unit, people);
    this.sites.set(0, Math.max(0, this.total - this.most));
  }
}
