import type { Conductor } from "./conductor.js";
import type { Refutation } from "./decide.js";
import type { Objective } from "./objectives/objective.js";
import type { Brief, Pursuit, Standing } from "./pursuit.js";

/**
 * Of the time that is left: what a thorough attempt may take while the objectives after it have use for the rest. A sum
 * improves in mid-attempt, and those after it must then start again, so it always leaves them time, and more of it. For the
 * same reason their `quick` attempts get little while it is open.
 */
const SHARES = { threshold: 0.7, sum: 0.5, quick: 0.25 };

/** What an earlier solve has proven of an objective, under terms no tighter than its present ones. */
export interface Known {
  /** In the user's units. */
  bound: number;
  settles(value: number): boolean;
  /** The objectives that follow gain by what its quick attempts find, so it has those even if it is settled. */
  needsApproach: boolean;
}

/** `before` are the scores that set the objective's terms. */
export type Recall<T, A> = (objective: Objective<T, A>, before: Score<T, A>[]) => Known | undefined;

/** One objective, under the terms that those before it have left. */
interface Item<T, A extends object> {
  objective: Objective<T, A>;
  terms: T;
  pursuit: Pursuit<A>;
  known: Known | undefined;
  /** The attempts that it is to have next. */
  due: "quick" | "thorough" | undefined;
  /** Its share of the time ran out, so the others go first. */
  isDeferred?: boolean;
  /** The last item's best allocation, when the last turn began. */
  handed?: A;
  /** What the items after it were told. */
  held?: { value: number; isProven: boolean };
  values: WeakMap<A, number>;
}

/** An objective's standing, with the value of its best allocation. */
export interface Score<T, A> extends Standing<A> {
  objective: Objective<T, A>;
  terms: T;
  value: number | undefined;
  known: Known | undefined;
}

/** Settles a list of objectives in order, each without giving up anything of those before it. */
export class Agenda<T, A extends object> {
  private readonly objectives: Objective<T, A>[];
  private readonly items: Item<T, A>[] = [];
  private readonly conductor: Conductor;
  private readonly onChange: Brief["onChange"];
  private readonly recall: Recall<T, A> | undefined;

  constructor(
    objectives: Objective<T, A>[],
    { terms, start, conductor, onChange }: Brief<T, A>,
    recall?: Recall<T, A>,
  ) {
    this.objectives = objectives;
    this.conductor = conductor;
    this.onChange = onChange;
    this.recall = recall;
    this.add(terms, start, []);
  }

  /** Set once there is no allocation at all. */
  get refutation(): Refutation | undefined {
    return this.items[0].pursuit.refutation;
  }

  /**
   * A proof can take all the time there is. So every objective has its quick attempts first, at the best values so far,
   * and has them again whenever one before it improves.
   */
  async settle(): Promise<void> {
    for (let turn = this.next(); turn; turn = this.next()) {
      const { item, share } = turn;
      const { pursuit, due } = item;
      const take = async (): Promise<boolean> =>
        due === "quick" ? pursuit.approach().then(() => true) : pursuit.advance();
      const mayGainMore = await this.conductor.withShare(share, take);
      item.isDeferred = mayGainMore === undefined;
      if (!item.isDeferred) item.due = mayGainMore ? "thorough" : undefined;
    }
  }

  /** Of each objective that has begun; all have once there is an allocation. The last has the best one. */
  scores(): Score<T, A>[] {
    const scores: Score<T, A>[] = [];
    for (const [index, item] of this.items.entries()) {
      const score = scoreOf(item);
      const { objective, terms, best, value, isSettled } = score;
      scores.push(score);
      const isProven = isSettled && objective.gainsByProof === true;
      if (!best || value === undefined || (value === item.held?.value && isProven === item.held.isProven)) continue;
      item.held = { value, isProven };
      this.items.length = index + 1;
      if (index + 1 < this.objectives.length) this.add(objective.hold(terms, { best, value, isProven }), best, scores);
    }
    return scores;
  }

  /** The item whose turn it is, and its share of the time that is left. */
  private next(): { item: Item<T, A>; share: number } | undefined {
    // A later objective may have improved an earlier one in passing.
    const best = this.scores().at(-1)?.best;
    for (const item of this.items.slice(0, -1)) item.handed = best;
    const scores = this.scores();
    const open = this.items.filter(({ due }, index) => due && !scores[index].isSettled);
    const ready = open.filter(({ isDeferred }) => !isDeferred);
    const item = ready.find(({ due }) => due === "quick") ?? ready.at(0) ?? open.at(0);
    if (!item) return undefined;
    const isAfterSum = ready.slice(0, Math.max(0, ready.indexOf(item))).some(({ objective }) => objective.isSum);
    if (item.due === "quick") return { item, share: isAfterSum ? SHARES.quick : 1 };
    if (item.objective.isSum) return { item, share: item === this.items.at(-1) ? 1 : SHARES.sum };
    return { item, share: item === open.at(-1) ? 1 : SHARES.threshold };
  }

  private add(terms: T, start: A | undefined, before: Score<T, A>[]): void {
    const { conductor, onChange } = this;
    const objective = this.objectives[this.items.length];
    const known = this.recall?.(objective, before);
    const pursuit = objective.pursue({ terms, start, knownBound: known?.bound, conductor, onChange });
    this.items.push({ objective, terms, pursuit, known, due: "quick", values: new WeakMap() });
  }
}

function scoreOf<T, A extends object>({
  objective,
  terms,
  pursuit,
  known,
  due,
  handed,
  values,
}: Item<T, A>): Score<T, A> {
  const valued = (allocation: A): number => {
    const value = values.get(allocation) ?? objective.valueOf(allocation);
    values.set(allocation, value);
    return value;
  };
  const standing = pursuit.standing();
  if (!standing.best) return { ...standing, objective, terms, known, value: undefined };
  const best = handed && valued(handed) <= valued(standing.best) ? handed : standing.best;
  const value = valued(best);
  const isKnown = known !== undefined && !(known.needsApproach && due === "quick") && known.settles(value);
  const isSettled = standing.isSettled || isKnown || (value < valued(standing.best) && value <= standing.bound);
  return { best, value, bound: Math.min(value, standing.bound), isSettled, objective, terms, known };
}
