/** A result's figures: those that anyone reads, and those for "How it was worked out". */
import type { Result } from "../result.js";
import { costsAreRanks, rankSum, total } from "./choices.js";
import { count, fixed, percent, plural } from "./numbers.js";
import { isProven, plainNote, proofNote, resultStandings, type Standing } from "./objectives.js";

export interface Figure {
  /** `placed`, `first-choices`, `average-rank`, or an objective's name. */
  name: string;
  /** It may hold an attribute's name. */
  label: string;
  /** What `text` shows, before rounding: for `first-choices`, a percentage of everyone. */
  value: number;
  text: string;
  note?: string;
  higherIsBetter?: true;
}

/** Of those who are placed and made choices. */
export function averageRank(choices: number[]): number | undefined {
  const people = total(choices);
  return people > 0 ? rankSum(choices) / people : undefined;
}

/** None without an allocation. */
export function headlineFigures(result: Result): Figure[] {
  if (!result.places) return [];
  const open = result.places.filter(({ closed }) => !closed);
  const placed = total(open.map(({ size }) => size));
  const everyone = result.structure.people;
  return [
    {
      name: "placed",
      label: "people placed",
      value: placed,
      text: count(placed),
      note: `${placed < everyone ? `of ${count(everyone)}, ` : ""}in ${plural(open.length, "place")}`,
      higherIsBetter: true,
    },
    ...choiceFigures(result),
    ...resultStandings(result).flatMap((standing) => objectiveFigure(standing, result)),
  ];
}

function choiceFigures({ choices = [], structure }: Result): Figure[] {
  const average = averageRank(choices);
  if (average === undefined) return [];
  return [
    {
      name: "first-choices",
      label: "first choices",
      value: (100 * choices[0]) / structure.people,
      text: percent(choices[0], structure.people),
      note: plural(choices[0], "person", "people"),
      higherIsBetter: true,
    },
    {
      name: "average-rank",
      label: "average rank",
      value: average,
      text: fixed(average, 2),
      note: "1 is a first choice",
    },
  ];
}

function objectiveFigure(standing: Standing, result: Result): Figure[] {
  const { name, value } = standing;
  if (name === "cost" || value === undefined) return [];
  const isRank = name === "worst-cost" && costsAreRanks(result) && value === result.choices?.length;
  const figure = { name, label: isRank ? "worst rank" : standing.label, value, text: count(value) };
  return [{ ...figure, note: plainNote(standing), ...(name === "smallest-size" && { higherIsBetter: true }) }];
}

/** The status, the cost, the bounds that are not met, and the structure. Labels may hold an attribute's name. */
export function workingsOf(result: Result): [label: string, text: string][] {
  const { people, groups, places, eligiblePairs, components, treewidth } = result.structure;
  const bounded = resultStandings(result).filter(
    (standing) => standing.name === "cost" || (standing.bound !== undefined && !isProven(standing)),
  );
  const structure = [
    plural(people, "person", "people"),
    groups > 0 && plural(groups, "group"),
    plural(places, "place"),
    plural(eligiblePairs, "eligible pair"),
    plural(components, "component"),
    treewidth !== undefined && `treewidth at most ${count(treewidth)}`,
  ];
  return [
    ["status", `${result.status} (${result.stopReason})`],
    ...bounded.map((standing): [string, string] => [standing.label, withProof(standing)]),
    ["structure", structure.filter(Boolean).join(", ")],
  ];
}

function withProof(standing: Standing): string {
  const { value, bound = 0 } = standing;
  if (value === undefined) return `at least ${count(bound)}`;
  const note = proofNote(standing);
  return note ? `${count(value)} (${note})` : count(value);
}
