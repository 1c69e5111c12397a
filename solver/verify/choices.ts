/** Where a place stands in a person's lists: its position, and the rank of its cost. */
import type { Person } from "../../shared/instance/schema.js";
import { text } from "./roster.js";

const SHORT_LIST = 32;

/** A row that is split over many places is asked about again and again, so its long lists get an index. */
export class Choices {
  private readonly positions = new Map<Person["eligible"], Map<string, number>>();
  private readonly ranks = new Map<Person["costs"], Map<number, number>>();
  private readonly cheaper = new Set<number>();

  /** -1 if `place` is not in the list. */
  position(eligible: (string | number)[], place: string, askedBefore: boolean): number {
    if (askedBefore && eligible.length > SHORT_LIST) {
      return indexOf(this.positions, eligible, () => eligible.map(text)).get(place) ?? -1;
    }
    for (let i = 0; i < eligible.length; i++) if (text(eligible[i]) === place) return i;
    return -1;
  }

  /** How many different costs in the list are below `cost`. */
  rank(costs: number[], cost: number, askedBefore: boolean): number {
    if (costs.length <= SHORT_LIST) {
      let rank = 0;
      for (let i = 0; i < costs.length; i++) if (costs[i] < cost && costs.indexOf(costs[i]) === i) rank++;
      return rank;
    }
    if (askedBefore) return indexOf(this.ranks, costs, () => [...new Set(costs)].sort((a, b) => a - b)).get(cost) ?? 0;
    this.cheaper.clear();
    for (const other of costs) if (other < cost) this.cheaper.add(other);
    return this.cheaper.size;
  }
}

function indexOf<List, Item>(
  indexes: Map<List, Map<Item, number>>,
  list: List,
  items: () => Item[],
): Map<Item, number> {
  const index = indexes.get(list) ?? new Map(items().map((item, position) => [item, position]));
  indexes.set(list, index);
  return index;
}
