import type { CompactInstance } from "../../shared/instance/compact.js";
import { LIMITS } from "../../shared/limits.js";
import type { ResolvedOptions } from "../../shared/options.js";
import { Agenda, type Recall, type Score } from "./agenda.js";
import { announcer } from "./announce.js";
import type { Conductor } from "./conductor.js";
import type { Refutation } from "./decide.js";
import type { Ground } from "./ground.js";
import { type HeadStart, recallOf } from "./head-start.js";
import type { Change } from "./pursuit.js";
import { traceTradeoff } from "./tradeoff.js";

/** With a trade-off, the instance itself first gets one part in so many of the time, and at the end what is left. */
const OWN_PARTS = 2;

/** Settles an instance's objectives, at its own tolerance and at others, and reports the allocations. */
export class Allocator<T, A extends object> {
  private readonly ground: Ground<T, A>;
  private readonly compact: CompactInstance;
  private readonly options: ResolvedOptions;
  private readonly conductor: Conductor;
  private readonly agenda: Agenda<T, A>;
  private readonly provenPoints: number[];

  constructor(
    ground: Ground<T, A>,
    compact: CompactInstance,
    options: ResolvedOptions,
    conductor: Conductor,
    headStart: HeadStart | undefined,
  ) {
    this.ground = ground;
    this.compact = compact;
    this.provenPoints = headStart?.provenPoints ?? [];
    this.options = options;
    this.conductor = conductor;
    const announce = announcer(ground, compact);
    const report = ({ isUrgent }: Change): void => {
      conductor.reportStanding((inFull) => announce(this.agenda.scores(), inFull));
      if (isUrgent && !this.agenda.scores().every(({ isSettled }) => isSettled)) conductor.flush();
    };
    const start = headStart?.placement && ground.allocationOf(headStart.placement);
    const recall = headStart && recallOf<T, A>(headStart, start, ground.gapToClose);
    this.agenda = this.agendaAt(compact.tolerance, start, report, recall);
    report({});
    if (start) conductor.noteImprovement();
  }

  /** Returns the proof, if there is no allocation. */
  async allocate(): Promise<Refutation | undefined> {
    if (this.options.tradeoff) await this.settleInPart(this.agenda, OWN_PARTS);
    else await this.agenda.settle();
    return this.conductor.mayRefute ? this.agenda.refutation : undefined;
  }

  async weighBalance(): Promise<void> {
    const { ground, compact, conductor, agenda } = this;
    const { relativeGap } = this.options;
    const { gapOf, loosest } = ground;
    const sent = new Set<number>();
    const solveAt = (tolerance: number | "min", start: A | undefined, parts: number): Promise<Score<T, A>[]> =>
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
      const first: [number, Score<T, A>[]][] = compact.tolerance === "min" ? [] : [[gapOf(start), tightest]];
      const send = (tolerance: number, scores: Score<T, A>[], shown: number[]): void => {
        // It may have been found at a looser tolerance, which its deal must not use.
        const held = scores.map((score) => ({
          ...score,
          terms: ground.withTolerance(score.terms, tolerance),
        }));
        conductor.sendPoint({ tolerance, ...announcer(ground, compact)(held, true) }, shown);
      };
      const show = (points: Map<number, Score<T, A>[]>): void => {
        const all = new Map([...first, ...points]);
        for (const [tolerance, scores] of all) {
          if (!sent.has(tolerance)) send(tolerance, scores, [...all.keys()]);
          sent.add(tolerance);
        }
      };
      show(new Map());
      await traceTradeoff(tightest, { solveAt, gapOf, show, loosest, relativeGap, proven: this.provenPoints });
    }
    if (!agenda.refutation) await this.settleInPart(agenda, 1);
  }

  private agendaAt(
    tolerance: number | "min",
    start: A | undefined,
    report: (change: Change) => void,
    recall?: Recall<T, A>,
  ): Agenda<T, A> {
    const { ground, conductor } = this;
    const terms = ground.withTolerance(ground.terms, tolerance);
    const onChange = (change: Change): void => {
      if (change.isBetter) conductor.noteImprovement();
      report(change);
    };
    return new Agenda(ground.objectivesAt(tolerance), { terms, start, conductor, onChange }, recall);
  }

  /** In at most one part in `parts` of the time that is left. If it stalls, only this part ends. */
  private async settleInPart(agenda: Agenda<T, A>, parts: number): Promise<Score<T, A>[]> {
    const { conductor } = this;
    const hasAllocation = agenda.scores()[0].best !== undefined;
    await conductor.untilStalled(hasAllocation, () => conductor.withShare(1 / parts, () => agenda.settle()));
    return agenda.scores();
  }
}
