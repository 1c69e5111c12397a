import type { Findings } from "../plan/findings.js";
import { compareValues, rankOf, tightest } from "../ranking.js";
import type { Pace } from "./pace.js";

export interface Listener {
  pace: Pace;
  /** In milliseconds since the solve began. */
  elapsed(): number;
  /** Builds the result and hands it over. */
  tell(findings: Findings): Promise<unknown>;
  /** Hears of what `tell` throws. No call follows. */
  onError(error: unknown): void;
}

/** Hands over the best result so far whenever it has improved, one call at a time, and as the pace allows. */
export class Herald {
  private readonly listener: Listener;
  /** As of the last call, or of the solve's start. */
  private told: Findings;
  /** The best since then. */
  private news: Findings | undefined;
  /** Set from when a call is due until it has ended. */
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(listener: Listener, given: Findings = {}) {
    this.listener = listener;
    this.told = given;
  }

  take(findings: Findings): void {
    const latest = this.news ?? this.told;
    const order = compareValues(findings.objectives, latest.objectives) || +!findings.placement - +!latest.placement;
    if (findings.certificate) this.close();
    // Findings can fall back: a stopgap may be better than what follows it, and a search that starts again has no bound.
    else if (order < 0) this.news = { ...findings };
    else if (order === 0 && (this.news || hasProvenMore(findings, latest))) this.news = withBoundsOf(findings, latest);
    this.schedule();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  private schedule(): void {
    const { pace, elapsed } = this.listener;
    if (this.news && !this.isClosed) this.timer ??= setTimeout(() => this.call(), Math.max(0, pace.nextAt - elapsed()));
  }

  private async call(): Promise<void> {
    const { pace, elapsed, tell, onError } = this.listener;
    const began = elapsed();
    this.told = this.news as Findings;
    this.news = undefined;
    try {
      await tell(this.told);
    } catch (error) {
      onError(error);
      return;
    }
    pace.noteCall(began, elapsed());
    this.timer = undefined;
    this.schedule();
  }
}

function hasProvenMore({ objectives = [], point }: Findings, earlier: Findings): boolean {
  const isTighter = objectives.some(
    ({ name, bound }, index) => rankOf(name, bound) > rankOf(name, earlier.objectives?.[index]?.bound ?? 0),
  );
  return isTighter || point !== earlier.point;
}

/** Both have the same values. */
function withBoundsOf(findings: Findings, { objectives: earlier = [] }: Findings): Findings {
  const objectives = findings.objectives?.map(({ name, value, bound }, index) => ({
    name,
    value,
    bound: tightest(name, [bound, earlier[index]?.bound ?? bound], value),
  }));
  return { ...findings, objectives };
}
