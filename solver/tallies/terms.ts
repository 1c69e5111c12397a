import type { Crowd } from "./crowd/crowd.js";

/** What the objectives so far allow, beside the instance's own rules. `Infinity` binds nothing. */
export interface Terms {
  unplaced: number;
  largest: number;
  smallest: number;
  /** Per trait, for the places that have none of their own. That of a mean is in steps. */
  tolerances: number[];
  friendless: number;
  /** In the user's units. */
  worstCost: number;
  moves: number;
  /** Per trait, and per place: tolerances that stand in place of all others. */
  narrowed?: Float64Array[];
}

/** The instance's own rules, with `ofGroups` as the groups' tolerance. */
export function openTerms({ traits, compact }: Crowd, ofGroups: number | "min"): Terms {
  return {
    unplaced: compact.allowUnplaced ? Infinity : 0,
    largest: Infinity,
    smallest: 0,
    tolerances: traits.map(({ isGroup, tolerance, scale }) => {
      const given = isGroup ? ofGroups : tolerance;
      return given === "min" ? Infinity : given / (scale?.step ?? 1);
    }),
    friendless: Infinity,
    worstCost: Infinity,
    moves: Infinity,
  };
}

/** Whether all that keeps `terms` keeps `others` too. */
export function isWithin(terms: Terms, others: Terms): boolean {
  const bounds = ({ unplaced, largest, smallest, tolerances, friendless, worstCost, moves }: Terms): number[] => [
    unplaced,
    largest,
    -smallest,
    ...tolerances,
    friendless,
    worstCost,
    moves,
  ];
  const loose = bounds(others);
  return bounds(terms).every((bound, index) => bound <= loose[index]);
}

/** One trait's tolerance at each real place. */
export function tolerancesOf({ traits, compact }: Crowd, { tolerances, narrowed }: Terms, trait: number): Float64Array {
  const { isGroup } = traits[trait];
  return narrowed?.[trait] ?? compact.placeTolerance.map((own) => (isGroup && own >= 0 ? own : tolerances[trait]));
}
