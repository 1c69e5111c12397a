/** The run as an SVG chart: a line per contest, from the product's time to its reference's, on a logarithmic axis. */
import { isFinished } from "./answers.js";
import type { Contest, Entry } from "./contest.js";
import { formatCount, formatRatio } from "./format.js";

const WIDTH = 860;
const MARGIN = 20;
const PLOT = { left: 320, right: 720, top: 104 };
const LEGEND = { top: 50, columns: 4, width: 205 };
const ROW = 24;
const LONGEST_NAME = 30;
const INK = "#1f2328";
const FAINT = "#59636e";
/** For the entries' names, in the order in which they first appear. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#8c959f", "#cc79a7", "#e69f00", "#56b4e9"];

type Scale = (seconds: number) => number;
type Palette = Record<string, string>;

export function chartOf(contests: Contest[]): string {
  const entries = contests.flatMap(({ product, references }) => [product, ...references]);
  const names = [...new Set(entries.map(({ name }) => name))];
  const palette: Palette = Object.fromEntries(names.map((name, index) => [name, COLOURS[index]]));
  const powers = entries.map(({ seconds }) => Math.log10(seconds));
  const first = Math.floor(Math.min(...powers));
  const last = Math.floor(Math.max(...powers)) + 1;
  const x: Scale = (seconds) =>
    Math.round(PLOT.left + ((PLOT.right - PLOT.left) * (Math.log10(seconds) - first)) / (last - first));
  const bottom = PLOT.top + ROW * contests.length;
  const height = bottom + 36;
  const ticks = Array.from({ length: last - first + 1 }, (_, step) => Number(`1e${first + step}`));
  const title = "Time for the whole process (logarithmic; further left is faster)";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img" font-family="system-ui, sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    `<g font-size="15" font-weight="600">${label(MARGIN, 24, title)}</g>`,
    ...legend(palette, entries.some(isOpen)),
    label(PLOT.left - MARGIN, PLOT.top - 6, "people", "end", FAINT),
    ...ticks.flatMap((seconds) => [
      `<path d="M${x(seconds)} ${PLOT.top}V${bottom}" stroke="#d8dee4"/>`,
      label(x(seconds), bottom + 14, `${seconds} s`, "middle", FAINT),
    ]),
    ...contests.flatMap((contest, index) => contestRow(contest, PLOT.top + ROW * (index + 0.5), x, palette)),
    "</svg>\n",
  ].join("\n");
}

function contestRow({ name, people, product, references }: Contest, y: number, x: Scale, palette: Palette): string[] {
  const entries = [...references, product];
  const positions = entries.map(({ seconds }) => x(seconds));
  return [
    label(MARGIN, y, name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name),
    label(PLOT.left - MARGIN, y, formatCount(people), "end", FAINT),
    `<path d="M${Math.min(...positions)} ${y}H${Math.max(...positions)}" stroke="#afb8c1" stroke-width="2"/>`,
    ...entries.map((entry, index) => dot(positions[index], y, palette[entry.name], isOpen(entry))),
    ...references.slice(0, 1).map((reference) => label(WIDTH - MARGIN, y, formatRatio(product, reference), "end")),
  ];
}

function isOpen({ role, answer, unfinished = false }: Entry): boolean {
  return unfinished || (role !== "parsing" && !isFinished(answer));
}

function legend(palette: Palette, anyOpen: boolean): string[] {
  const keys = Object.entries(palette).map(([text, colour]) => ({ text, colour, open: false }));
  if (anyOpen) keys.push({ text: "not finished", colour: FAINT, open: true });
  return keys.flatMap(({ text, colour, open }, index) => {
    const left = MARGIN + 6 + LEGEND.width * (index % LEGEND.columns);
    const y = LEGEND.top + ROW * Math.floor(index / LEGEND.columns);
    return [dot(left, y, colour, open), label(left + 11, y, text)];
  });
}

function dot(x: number, y: number, colour: string, open: boolean): string {
  return `<circle cx="${x}" cy="${y}" r="4.5" fill="${open ? "#fff" : colour}" stroke="${colour}" stroke-width="2"/>`;
}

function label(x: number, y: number, text: string, anchor = "start", colour = INK): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y + 4}" text-anchor="${anchor}" fill="${colour}">${escaped}</text>`;
}
