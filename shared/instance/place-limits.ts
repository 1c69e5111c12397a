import { LIMITS } from "../limits.js";
import type { CompactLimit } from "./compact.js";
import { type Numbering, numberNames, type Report, text } from "./numbering.js";
import type { Limit } from "./schema.js";
import type { Selections } from "./selections.js";
import { refuseOver } from "./shape.js";

export function readLimits(limits: Limit[], places: Numbering, selections: Selections, report: Report): CompactLimit[] {
  const covered = limits.reduce((sum, limit) => sum + Math.max(1, limit.places?.length ?? places.size), 0);
  refuseOver(LIMITS.limitedPlaces, covered, "limits", "places, in all limits together,");
  const named = [...limits.keys()].filter((index) => limits[index].id !== undefined);
  numberNames(
    named.map((index) => limits[index].id ?? ""),
    report,
    (position) => ["limits", named[position], "id"],
  );

  return limits.map(({ who, places: listed, min = 0, max = Infinity, orNone = false, pooled = false }, index) => {
    const own = new Set<number>(listed ? [] : places.values());
    for (const [position, name] of (listed ?? []).entries()) {
      const place = places.get(text(name));
      if (place === undefined) report(["limits", index, "places", position], "is not the id of a place", name);
      else if (own.has(place)) report(["limits", index, "places", position], "is listed twice", name);
      else own.add(place);
    }
    if (min > max) report(["limits", index, "min"], `is more than the limit's max of ${max}`, min);
    else if (pooled && !orNone && min > 0 && (listed?.length ?? places.size) === 0)
      report(["limits", index, "min"], "cannot be met, since the limit has no places", min);
    const selection = who && selections.add(who, ["limits", index, "who"]);
    return { places: Int32Array.from(own), min, max, orNone, pooled, who: selection };
  });
}
