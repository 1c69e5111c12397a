import type { CompactInstance } from "../../shared/instance/compact.js";
import { LIMITS } from "../../shared/limits.js";
import type { ResolvedOptions } from "../../shared/options.js";
import { Dealer } from "../lottery/deal.js";
import type { Draw } from "../lottery/draw.js";
import { withTolerance } from "../problem/merge.js";
import { Agenda, type Score } from "./agenda.js";
import { announcer } from "./announce.js";
import type { Conductor } from "./conductor.js";
import type { Refutation } from "./decide.js";
import { objectivesOf } from "./objectives/index.js";
import { toleranceThreshold } from "./objectives/tolerance.js";
import type { Change } from "./pursuit.js";
import { type Allocation, type Rows, Terms } from "./terms.js";
import { traceTradeoff } from "./tradeoff.js";

/** With a trade-off, the instance itself first gets one part in so many of the time, and at the end what is left. */
const OWN_PARTS = 2;

/** Settles an instance's objectives, at its own tolerance and at others, and reports the allocations. */
export class Allocator {
  private readonly compact: CompactInstance;
  private readonly rows: Rows;
  private readonly options: ResolvedOptions;
  private readonly conductor: Conductor;
  private readonly dealer: Dealer;
  private readonly agenda: Agenda;

  constructor(compact: CompactInstance, rows: Rows, draw: Draw, options: ResolvedOptions, conductor: Conductor) {
    this.compact = compact;
    this.rows = rows;
    this.options = options;
    this.conductor = conductor;
    this.dealer = new Dealer(draw, compact.count);
    const announce = announcer(this.dealer, options.relativeGap);
    const report = ({ isUrgent }: Change): void => {
      conductor.reportStanding((inFull) => announce(this.agenda.scores(), inFull));
      if (isUrgent && !this.agenda.scores().every(({ isSettled }) => isSettled)) conductor.flush();
    };
    this.agenda = this.agendaAt(compact.tolerance, undefined, report);
    report({});
  }

  /** Returns the proof, if there is no allocation. */
  async allocate(): Promise<Refutation | undefined> {
    if (this.options.tradeoff) await this.settleInPart(this.agenda, OWN_PARTS);
    else await this.agenda.settle();
    return this.conductor.mayRefute ? this.agenda.refutation : undefined;
  }

  async weighBalance(): Promise<void> {
    const { compact, rows, conductor, agenda } = this;
    const { relativeGap } = this.options;
    const { stepOf: gapOf } = toleranceThreshold(rows);
    const sent = new Set<number>();
    const solveAt = (tolerance: number | "min", start: Allocation | undefined, parts: number): Promise<Score[]> =>
      this.settleInPart(
        this.agendaAt(tolerance, start, () => {}),
        parts,
      );

    conductor.flush(true);
    const own = agenda.scores();
    const tightest =
      compact.tolerance === "min" ? own : await solveAt("min", own.at(-1)?.best, LIMITS.tradeoffPoints / 3);
    const start = tightest.at(-1)?.best;
    if (start) {
      // With "min", the first point is the result itself.
      const first: [number, Score[]][] = compact.tolerance === "min" ? [] : [[gapOf(start), tightest]];
      const send = (tolerance: number, scores: Score[], shown: number[]): void => {
        // It may have been found at a looser tolerance, which its deal must not use.
        const held = scores.map((score) => ({
          ...score,
          terms: score.terms.narrowed((merged) => withTolerance(merged, tolerance)),
        }));
        conductor.sendPoint({ tolerance, ...announcer(this.dealer, relativeGap)(held, true) }, shown);
      };
      const show = (points: Map<number, Score[]>): void => {
        const all = new Map([...first, ...points]);
        for (const [tolerance, scores] of all) {
          if (!sent.has(tolerance)) send(tolerance, scores, [...all.keys()]);
          sent.add(tolerance);
        }
      };
      show(new Map());
      await traceTradeoff(tightest, { solveAt, gapOf, show, loosest: rows.plain.headcount, relativeGap });
    }
    if (!agenda.refutation) await this.settleInPart(agenda, 1);
  }

  private agendaAt(tolerance: number | "min", start: Allocation | undefined, report: (change: Change) => void): Agenda {
    const { compact, rows, conductor } = this;
    const terms = new Terms(rows).narrowed((merged) => withTolerance(merged, tolerance));
    const onChange = (change: Change): void => {
      if (change.isBetter) conductor.noteImprovement();
      report(change);
    };
    return new Agenda(objectivesOf({ ...compact, tolerance }, rows, this.options.relativeGap), {
      terms,
      start,
      conductor,
      onChange,
    });
  }

  /** In at most one part in `parts` of the time that is left. If it stalls, only this part ends. */
  private async settleInPart(agenda: Agenda, parts: number): Promise<Score[]> {
    const { conductor } = this;
    const hasAllocation = agenda.scores()[0].best !== undefined;
    await conductor.untilStalled(hasAllocation, () => conductor.withShare(1 / parts, () => agenda.settle()));
    return agenda.scores();
  }
}
