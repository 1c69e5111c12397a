/** The tables of a result that say how full places are. */
import type { Result } from "../../result.js";
import { limitName, whoOf } from "../../wording/listings.js";
import type { Cell } from "../sheet.js";

export function placeRows({ places = [], structure }: Result): Cell[][] {
  const groups = Object.keys(places[0]?.counts ?? {});
  const hasGroups = structure.groups > 0;
  const anyClosed = places.some(({ closed }) => closed);
  return [
    ["place", "size", ...(hasGroups ? ["gap", "tolerance", ...groups] : []), ...(anyClosed ? ["closed"] : [])],
    ...places.map(({ id, size, gap, tolerance, counts, closed }) => [
      id,
      size,
      ...(hasGroups ? [gap, tolerance, ...groups.map((group) => counts[group])] : []),
      ...(anyClosed ? [closed ? "yes" : "no"] : []),
    ]),
  ];
}

export function loadRows({ loads = [] }: Result): Cell[][] {
  const selects = loads.some(({ who }) => who);
  return [
    ["limit", "size", "min", "max", ...(selects ? ["who"] : [])],
    ...loads.map((load) => [
      limitName(load),
      load.size,
      load.min ?? "",
      load.max ?? "",
      ...(selects ? [whoOf(load)] : []),
    ]),
  ];
}
