/** A model that would take all the memory there is, and prove nothing, is not begun. */

/** Each takes about a kilobyte with its rows, and HiGHS has at most 4 GB. */
export const MOST_SEATS = 5_000_000;

/** The baseline's exit code for such a model. */
export const TOO_LARGE = 5;

export class TooLarge extends Error {}
