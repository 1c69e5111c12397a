/** How far an allocation can be from the best possible. */
import type { Result } from "../result.js";
import { costsAreRanks } from "./choices.js";
import { count } from "./numbers.js";
import { type Figures, firstOpen, standingsOf } from "./objectives.js";

export type Costed = Figures & Pick<Result, "choices">;

/**
 * The most by which the cost can exceed the best, in thousandths of that. There is none where it would mislead: while an
 * earlier objective is open, where the best may be 0, and where the cost may be mostly that of the unplaced.
 */
export function distanceOf(figures: Costed): number | undefined {
  const open = firstOpen(figures);
  if (open?.name !== "cost" || mayHoldUnplacedCosts(figures)) return undefined;
  const size = Math.max(open.bound, -open.value);
  return size > 0 ? (1000 * (open.value - open.bound)) / size : undefined;
}

/** A result does not say what part of its cost they are. */
export function mayHoldUnplacedCosts(figures: Costed): boolean {
  return standingsOf(figures).some(({ name, value }) => name === "unplaced" && value !== 0) && !costsAreRanks(figures);
}

/** Rounded up, to a tenth of a per cent. */
export function atMost(distance: number): string {
  return `at most ${count(Math.ceil(distance) / 10)} %`;
}
