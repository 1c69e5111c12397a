/** The largest input that is accepted. `docs/instance.md` states each of these. */
export const LIMITS = {
  /** Rows of `people`. */
  people: 5_000_000,
  /** People with their counts added up. Sums stay exact in a double. */
  headcount: 10_000_000_000,
  /** Places × groups; and places × all values and `who` that are counted. */
  cells: 10_000_000,
  /** Entries of all `eligible` lists, or of `costs` where `eligible` is absent. */
  pairs: 50_000_000,
  /** Places of all `limits`, added up. */
  limitedPlaces: 10_000_000,
  /** Different names in all people's `attributes`. */
  attributes: 1000,
  /** Entries of `balance`. */
  balance: 100,
  /** Different values of an attribute whose counts are balanced. */
  values: 10_000,
  /** Different values of `who`. */
  selections: 10_000,
  /** People in one set of `together` or `apart`. */
  setSize: 10_000,
  /** Friends that one person names. */
  friends: 100,
  /** Names in all sets of `together`; likewise of `apart`, and of `friends`. */
  ties: 10_000_000,
  /** People with their counts added up, where there are rules on attributes or ties. Each is then seated on their own. */
  talliedHeadcount: 5_000_000,
  /** The size of one cost, or of a number whose mean is balanced. */
  cost: 1e15,
  /** A smaller `relativeGap` counts as this where costs are neither whole nor short decimals. */
  leastFractionalGap: 1e-9,
  timeLimitSeconds: 86_400,
  tradeoffPoints: 12,
  /** How many problems one error lists. */
  issues: 100,
} as const;

/** A larger body goes by way of the bucket. In base64, much more would not pass a load balancer before Lambda. */
export const LARGEST_DIRECT_BYTES = 512 * 1024;
