import type { Instance } from "../instance/schema.js";
import { listOf } from "../names/quote.js";
import type { Report } from "../tables/report.js";

/** Takes those who have left out of the sets of `together` and `apart`. */
export function pruneTies(instance: Instance, report: Report): void {
  if (!instance.together && !instance.apart) return;
  const ids = new Set(instance.people.map(({ id }) => String(id)));
  const isHere = (id: string | number): boolean => ids.has(String(id));
  for (const field of ["together", "apart"] as const) {
    const sets = instance[field] ?? [];
    const gone = [
      ...new Set(
        sets
          .flat()
          .filter((id) => !isHere(id))
          .map(String),
      ),
    ];
    if (gone.length === 0) continue;
    instance[field] = sets.map((set) => set.filter(isHere)).filter(({ length }) => length > 1);
    report.notice("gone", `changes.${field}`, `these people are gone, and were passed over: ${listOf(gone)}`);
  }
}
