/** The largest input that is accepted. `docs/instance.md` states each of these. */
export const LIMITS = {
  /** Rows of `people`. */
  people: 5_000_000,
  /** People with their counts added up. Sums stay exact in a double, and within HiGHS's tolerances. */
  headcount: 10_000_000_000,
  /** Places × groups. */
  cells: 10_000_000,
  /** Entries of all `eligible` lists, or of `costs` where `eligible` is absent. */
  pairs: 50_000_000,
  /** The size of one cost. */
  cost: 1e15,
  timeLimitSeconds: 86_400,
  /** How many problems one error lists. */
  issues: 100,
} as const;
