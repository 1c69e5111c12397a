import { groupBy } from "../../../shared/names/keys.js";
import type { Reach } from "../reach.js";

/** The real places, in classes that no rule and nobody's list tells apart. */
export function alikePlaces({ crowd, options, optionPlace }: Reach): number[][] {
  const { compact, placeCount, kindCount, costs, pairMoves } = crowd;
  const { groupCount, quotaMin, quotaMax } = compact;
  const marks = Array.from({ length: placeCount }, (_, place): unknown[] => [
    [compact.minSize, compact.capacity, compact.optional, compact.placeTolerance].map((values) => values[place]),
    [quotaMin, quotaMax].map((values) => values.subarray(place * groupCount, (place + 1) * groupCount)),
  ]);
  for (const [index, { places, pooled, who, min, max, orNone }] of compact.limits.entries())
    for (const place of places) marks[place].push(pooled ? `pool ${index}` : `limit ${[who, min, max, orNone]}`);
  for (let kind = 0; kind < kindCount; kind++) {
    for (let option = options.start[kind]; option < options.start[kind + 1]; option++) {
      const pair = options.items[option];
      marks[optionPlace[option]]?.push(`kind ${[kind, costs?.pairCost[pair], pairMoves?.[pair]]}`);
    }
  }

  return [...groupBy(marks.keys(), (place) => marks[place].join(";")).values()];
}
