// A made-up class of eight, each of whom ranks three projects.
import type { Person } from "../../../shared/instance/schema.js";

export const PROJECTS = ["Bridge", "Garden", "Radio"];
export const projects = "project,capacity\nBridge,3\nGarden,3\nRadio,3\n";

export const CLASS = [
  "Ada F Radio Garden Bridge",
  "Bea F Garden Bridge Radio",
  "Cleo F Radio Bridge Garden",
  "Dina F Garden Radio Bridge",
  "Eli M Radio Bridge Garden",
  "Finn M Garden Bridge Radio",
  "Gus M Bridge Radio Garden",
  "Hal M Radio Garden Bridge",
].map((line, index) => {
  const [name, group, ...order] = line.split(" ");
  const ranks = PROJECTS.map((project) => order.indexOf(project) + 1);
  return { name, group, order, ranks, number: index + 1, email: `${name.toLowerCase()}@example.org` };
});

export type Pupil = (typeof CLASS)[number];
type Cells = (string | number)[];

export function csv(rows: Cells[], delimiter = ",") {
  const quoted = (cell: string) => (/[",;\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => `${row.map(String).map(quoted).join(delimiter)}\n`).join("");
}

/** A table with these header rows, and a row for each pupil. */
export function sheet(headers: string | Cells[], rowOf: (pupil: Pupil) => Cells, delimiter = ",") {
  return csv([...(typeof headers === "string" ? [headers.split("|")] : headers), ...CLASS.map(rowOf)], delimiter);
}

export const reference = sheet("name|group|choice 1|choice 2|choice 3", (p) => [p.name, p.group, ...p.order]);

/** Each person's group, and their places from the cheapest on. */
export function ordersOf(people: Person[]) {
  return people.map(({ group, eligible = [], costs = [] }) => {
    const order = [...eligible.keys()].sort((a, b) => costs[a] - costs[b]);
    return [group, ...order.map((at) => `${costs[at]} ${eligible[at]}`)].join();
  });
}

export const ORDERS = CLASS.map(({ group, order }) =>
  [group, ...order.map((place, at) => `${at + 1} ${place}`)].join(),
);
