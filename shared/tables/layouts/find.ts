import { isNamed, NONE } from "../options.js";
import { findChoiceRows } from "./choice-rows.js";
import { ELIGIBLE_HEADERS, findEligibleList } from "./eligible-list.js";
import { type Finder, LAYOUT_OPTIONS, type Layout, type Search } from "./layout.js";
import { findPlaceColumns } from "./place-columns.js";
import { findRankColumns, rankedHeaders } from "./rank-columns.js";
import { findRankingCell } from "./ranking-cell.js";

const FINDERS: Record<Layout["option"], Finder> = {
  eligibleColumn: findEligibleList,
  rankingColumn: findRankingCell,
  choiceColumns: findRankColumns,
  placeColumn: findChoiceRows,
  placeColumns: findPlaceColumns,
};

/** Every layout that a table has. Naming one in the options rules out the others. */
export function findLayouts(search: Search): Layout[] {
  const { named } = search;
  const asked = LAYOUT_OPTIONS.filter(
    (option) => isNamed(named[option]) || (option === "placeColumn" && named.rankColumn),
  );
  const layouts: Layout[] = [];
  for (const option of asked.length > 0 ? asked : meansAnywhere(search) ? [] : LAYOUT_OPTIONS) {
    const layout = FINDERS[option]({ ...search, isSettled: search.isSettled || layouts.length > 0 });
    if (layout) layouts.push(layout);
  }
  return layouts;
}

/** `eligibleColumn: none` lets everyone go anywhere, unless it only sets a column aside in favour of plain choices. */
function meansAnywhere({ table, named }: Search): boolean {
  if (named.eligibleColumn !== NONE || table.column(undefined, ELIGIBLE_HEADERS) !== undefined) return false;
  return !rankedHeaders(table).some(({ isPlain }) => isPlain);
}
