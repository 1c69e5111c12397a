import type { Assignment, Result } from "../../../../shared/result.js";
import { NO_PLACE } from "../../../../shared/wording/choices.js";
import { count } from "../../../../shared/wording/numbers.js";
import { card, fill, h, note, table } from "../dom.js";

const MATCHES_SHOWN = 8;

export function searchCard({ assignments = [], unplaced = [] }: Result): HTMLElement {
  const everyone = assignments.concat(unplaced.map((row) => ({ ...row, place: `(${NO_PLACE})` })));
  const hint = note("Type an id, or a part of one, to see where that person goes.");
  const found = h("div", { role: "status" }, hint);
  const input = h("input", { type: "search", ariaLabel: "Person's id", placeholder: everyone[0]?.person ?? "" });
  let ids: string[] | undefined;

  input.oninput = () => {
    const wanted = input.value.trim().toLowerCase();
    if (wanted === "") return fill(found, hint);
    ids ??= everyone.map(({ person }) => person.toLowerCase());
    const exact: Assignment[] = [];
    const partial: Assignment[] = [];
    for (const [index, id] of ids.entries()) {
      if (id.includes(wanted)) (id === wanted ? exact : partial).push(everyone[index]);
    }
    // A cohort may be split over many places, and all of them are shown.
    const shown = exact.concat(partial.slice(0, Math.max(0, MATCHES_SHOWN - exact.length)));
    const rows = shown.map(({ person, place, count: people }) => [
      person,
      h("span", {}, h("b", {}, place), people !== undefined && ` × ${count(people)}`),
    ]);
    const more = exact.length + partial.length - shown.length;
    fill(
      found,
      rows.length > 0 ? table("matches", ["Person", "Place"], rows) : note("Nobody has such an id."),
      more > 0 && note(`and ${count(more)} more`),
    );
  };
  return card("Find a person", input, found);
}
