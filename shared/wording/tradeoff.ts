import type { Result, TradeoffPoint } from "../result.js";
import { type Standing, standingsOf } from "./objectives.js";

/** A trade-off laid out in columns. */
export interface Tradeoff {
  /** The objectives that any point has, beside its tolerance. */
  labels: string[];
  /** The length of the longest `choices`. */
  ranks: number;
  /** Each with a standing, or none, for each label. */
  points: (TradeoffPoint & { standings: (Standing | undefined)[] })[];
}

export function tradeoffOf({ tradeoff = [] }: Result): Tradeoff {
  const standings = tradeoff.map((point) => standingsOf(point).filter(({ name }) => name !== "tolerance"));
  // A point without an allocation may have a bound on its cost and nothing else, so the fullest gives the order.
  const labels = (standings.toSorted((a, b) => b.length - a.length)[0] ?? []).map(({ label }) => label);
  return {
    labels,
    ranks: Math.max(0, ...tradeoff.map(({ choices = [] }) => choices.length)),
    points: tradeoff.map((point, index) => ({
      ...point,
      standings: labels.map((label) => standings[index].find((standing) => standing.label === label)),
    })),
  };
}
