import type { Conductor } from "./conductor.js";
import type { Refutation } from "./decide.js";
import type { Objective } from "./objectives/objective.js";
import type { Pursuit, Standing } from "./pursuit.js";
import type { Allocation, Terms } from "./terms.js";

/** One objective, under the terms that those before it have left. */
interface Item {
  objective: Objective;
  terms: Terms;
  pursuit: Pursuit;
  /** The attempts that it has not yet had. */
  due: "quick" | "thorough" | "none";
  /** The value at which the items after it hold it. */
  held?: number;
}

/** An objective's standing, with the value of its best allocation. */
export interface Score extends Standing {
  objective: Objective;
  terms: Terms;
  value: number | undefined;
}

/** Settles a list of objectives in order, each without giving up anything of those before it. */
export class Agenda {
  private readonly objectives: Objective[];
  private readonly items: Item[] = [];
  private readonly conductor: Conductor;
  private readonly onChange: (urgent: boolean) => void;

  constructor(objectives: Objective[], terms: Terms, conductor: Conductor, onChange: (urgent: boolean) => void) {
    this.objectives = objectives;
    this.conductor = conductor;
    this.onChange = onChange;
    this.add(terms, undefined);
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
    for (let item = this.next(); item; item = this.next()) {
      if (item.due === "quick") {
        await item.pursuit.approach();
        item.due = "thorough";
      } else if (!(await item.pursuit.advance())) item.due = "none";
    }
  }

  /** Of each objective that has begun; all have once there is an allocation. The last has the best one. */
  scores(): Score[] {
    const scores: Score[] = [];
    for (const [index, item] of this.items.entries()) {
      const { objective, terms } = item;
      const standing = item.pursuit.standing();
      const value = standing.best && objective.valueOf(standing.best);
      scores.push({ ...standing, objective, terms, value });
      if (value === undefined || value === item.held) continue;
      item.held = value;
      this.items.length = index + 1;
      if (index + 1 < this.objectives.length) this.add(objective.hold(terms, value), standing.best);
    }
    return scores;
  }

  private next(): Item | undefined {
    const scores = this.scores();
    const open = this.items.filter((_, index) => !scores[index].isSettled);
    return open.find(({ due }) => due === "quick") ?? open.find(({ due }) => due === "thorough");
  }

  private add(terms: Terms, start: Allocation | undefined): void {
    const { conductor, onChange } = this;
    const objective = this.objectives[this.items.length];
    this.items.push({
      objective,
      terms,
      pursuit: objective.pursue({ terms, start, conductor, onChange }),
      due: "quick",
    });
  }
}
