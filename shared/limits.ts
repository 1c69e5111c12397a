/** The largest input that is accepted. `docs/instance.md` states each of these. */
export const LIMITS = {
  /** Rows of `people`. */
  people: 5_000_000,
  /** People with their counts added up. Sums stay exact in a double. */
  headcount: 10_000_000_000,
  /** Places × groups. */
  cells: 10_000_000,
  /** Entries of all `eligible` lists, or of `costs` where `eligible` is absent. */
  pairs: 50_000_000,
  /** Places of all `limits`, added up. */
  limitedPlaces: 10_000_000,
  /** The size of one cost. */
  cost: 1e15,
  /** A smaller `relativeGap` counts as this where costs are neither whole nor short decimals. */
  leastFractionalGap: 1e-9,
  timeLimitSeconds: 86_400,
  tradeoffPoints: 12,
  /** How many problems one error lists. */
  issues: 100,
} as const;
