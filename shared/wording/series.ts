import type { PlaceBalance } from "../result.js";

type Counted = Pick<PlaceBalance, "counts">;

/** A band of a stacked bar: one group, or all the groups that have no band of their own. An attribute's values count as groups. */
export interface Series {
  name: string;
  groups: string[];
}

/** At most `most` bands. With more groups than that, the smallest share the last. */
export function seriesOf(places: Counted[], most: number, noun: "groups" | "values" = "groups"): Series[] {
  const groups = Object.keys(places[0]?.counts ?? {});
  const alone = (group: string): Series => ({ name: group, groups: [group] });
  if (groups.length <= most) return groups.map(alone);
  const ranked = groups
    .map((group) => ({ group, total: places.reduce((sum, { counts }) => sum + counts[group], 0) }))
    .sort((a, b) => b.total - a.total)
    .map(({ group }) => group);
  const rest = ranked.slice(most - 1);
  return [...ranked.slice(0, most - 1).map(alone), { name: `${rest.length} other ${noun}`, groups: rest }];
}

export function peopleIn({ counts }: Counted, { groups }: Series): number {
  return groups.reduce((sum, group) => sum + counts[group], 0);
}
