/**
 * One objective over two parts of an instance that share nobody. A sum is that of the parts, and each is held to its own. A
 * threshold is the looser of theirs, and both are held to that.
 */
import { firstPassing } from "../../arithmetic.js";
import type { Refutation } from "../decide.js";
import { asItIs, levelOf, type Objective } from "../objectives/objective.js";
import type { Pursuit, Standing } from "../pursuit.js";

/** No threshold has as many steps. */
const MOST_STEPS = 2 ** 40;

export type Pair<X = unknown> = [X, X];
type Part = Objective<unknown, object>;
type Whole = Objective<Pair, Pair<object>>;

const SIDES = [0, 1] as const;
const each = <Value>(of: (side: 0 | 1) => Value): Pair<Value> => [of(0), of(1)];

/** For a part that has nothing to do with the objective. */
export const indifferent: Part = {
  valueOf: () => 0,
  shown: asItIs,
  pursue: ({ start }) => ({
    standing: () => ({ best: start, bound: 0, isSettled: true }),
    approach: async () => {},
    advance: async () => false,
  }),
  hold: (terms) => terms,
};

/** Its values are in the user's units if it is a sum, and else levels. */
export function ofBoth(parts: Pair<Part>): Whole {
  const { name, isSum = false } = parts[0];
  const common = (side: 0 | 1, value: number): number =>
    isSum ? parts[side].shown(value) : levelOf(parts[side], value);
  const combine = (values: Pair<number>): number => {
    const [first, second] = each((side) => common(side, values[side]));
    return isSum ? first + second : Math.max(first, second);
  };
  const stepAt = (side: 0 | 1, level: number): number =>
    firstPassing(0, MOST_STEPS, (step) => common(side, step) > level) - 1;
  return {
    name,
    isSum,
    gainsByProof: parts.some(({ gainsByProof }) => gainsByProof),
    valueOf: (allocation) => combine(each((side) => parts[side].valueOf(allocation[side]))),
    isAsGood: isSum
      ? (allocation, other) => parts.every(({ valueOf: of }, side) => of(allocation[side]) <= of(other[side]))
      : undefined,
    shown(value) {
      if (isSum) return value;
      const side = common(0, stepAt(0, value)) === value ? 0 : 1;
      return parts[side].shown(stepAt(side, value));
    },
    pursue({ terms, start, ...brief }) {
      const pursuits = each((side) => parts[side].pursue({ ...brief, terms: terms[side], start: start?.[side] }));
      const isNeeded = (side: 0 | 1, best: object, bound: number): boolean =>
        isSum || !name || common(side, parts[side].valueOf(best)) > bound;
      return new BothPursuits(pursuits, combine, isNeeded, start);
    },
    hold: (terms, { best, value, isProven }) =>
      each((side) =>
        parts[side].hold(terms[side], {
          best: best[side],
          value: isSum ? parts[side].valueOf(best[side]) : stepAt(side, value),
          isProven,
        }),
      ),
  };
}

class BothPursuits implements Pursuit<Pair<object>> {
  private readonly pursuits: Pair<Pursuit<object>>;
  private readonly combine: (values: Pair<number>) => number;
  /** Whether a part that has an allocation must improve on it for the whole to reach its bound. */
  private readonly isNeeded: (side: 0 | 1, best: object, bound: number) => boolean;
  private best: Pair<object> | undefined;
  private readonly isSpent = [false, false];
  private last: 0 | 1 = 1;

  constructor(
    pursuits: BothPursuits["pursuits"],
    combine: BothPursuits["combine"],
    isNeeded: BothPursuits["isNeeded"],
    start: Pair<object> | undefined,
  ) {
    this.pursuits = pursuits;
    this.combine = combine;
    this.isNeeded = isNeeded;
    this.best = start;
  }

  get refutation(): Refutation | undefined {
    return this.pursuits[0].refutation ?? this.pursuits[1].refutation;
  }

  standing(): Standing<Pair<object>> {
    return this.look().standing;
  }

  async approach(): Promise<void> {
    for (const side of SIDES) if (this.look().open.includes(side)) await this.pursuits[side].approach();
  }

  /** The parts take turns. */
  async advance(): Promise<boolean> {
    const open = this.look().open.filter((side) => !this.isSpent[side]);
    if (open.length === 0) return false;
    this.last = open.find((side) => side !== this.last) ?? open[0];
    this.isSpent[this.last] = !(await this.pursuits[this.last].advance());
    return true;
  }

  private look(): { standing: Standing<Pair<object>>; open: (0 | 1)[] } {
    const standings = each((side) => this.pursuits[side].standing());
    const [first, second] = standings.map(({ best }) => best);
    if (first && second && (first !== this.best?.[0] || second !== this.best[1])) this.best = [first, second];
    const bound = this.combine(each((side) => standings[side].bound));
    const open = SIDES.filter((side) => {
      const { best, isSettled } = standings[side];
      return !this.refutation && !isSettled && (!best || this.isNeeded(side, best, bound));
    });
    return { standing: { best: this.best, bound, isSettled: open.length === 0 }, open };
  }
}
