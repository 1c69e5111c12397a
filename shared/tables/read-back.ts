/** Showing users how their numbers were understood, which only they can judge. */
import type { Person } from "../instance/schema.js";
import { withPlaces } from "../instance/teams.js";
import { quote } from "../names/quote.js";
import { describeRules } from "../wording/rules.js";
import type { Preview } from "./preview-schema.js";
import type { Reading } from "./reading.js";
import type { Table } from "./table/table.js";

interface ReadBack {
  person: string;
  best: string;
  worst: string;
}

/** The first person who is not indifferent, with their best and worst place as they were understood. */
function readBack(people: Person[], placeIds: string[] = []): ReadBack | undefined {
  const person = people.find(({ costs }) => costs?.some((cost) => cost !== costs[0]));
  if (!person?.costs) return undefined;
  const { id, costs, eligible = placeIds } = person;
  const placeAt = (pick: (a: number, b: number) => number): string =>
    String(eligible[costs.indexOf(costs.reduce((a, b) => pick(a, b)))]);
  return { person: String(id), best: placeAt(Math.min), worst: placeAt(Math.max) };
}

/** What a preview says of a reading that has no fault. */
export function understood({
  instance,
  notices,
}: Reading): Pick<Preview, "example" | "inWords" | "notices" | "issues"> {
  const placeIds = withPlaces(instance).places.map(({ id }) => String(id));
  return { example: readBack(instance.people, placeIds), inWords: describeRules(instance), notices, issues: [] };
}

export function noteDirection(table: Table, looksLike: string, people: Person[]): void {
  const { matrix } = table.options;
  const example = readBack(people);
  const effect = example
    ? `, so that ${quote(example.best)} is the best place for ${quote(example.person)} and ${quote(example.worst)} the worst`
    : "";
  table.report.notice(
    "doubtful_matrix",
    table.sheet.source,
    `the numbers were read as ${matrix}${effect}, but they look like ${looksLike}`,
  );
}

/** What a table calls its numbers: its own name, its title, and the words that its columns' headers share. */
export function captionOf(table: Table): string {
  const [first, second = first] = [...table.usedAs("placeColumns"), ...table.usedAs("rankColumn")].map((column) =>
    table.headers[column].split(/\s+/),
  );
  const shared = first.filter((word) => second.includes(word));
  const name = table.sheet.name ?? table.sheet.source.split(/[\\/]/).at(-1);
  return [name, ...table.above.flatMap(({ cells }) => cells), ...shared].join(" ");
}
