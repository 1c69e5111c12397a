// npm run bench:tables [-- PEOPLE]
// Reads made-up tables in each layout, beside the CSV parser alone on the same bytes, and prints the ratio of CPU times.
import { parse } from "csv-parse/sync";
import { type ReadOptions, readTables } from "../../shared/tables/index.js";
import { createRandom } from "../../solver/random.js";

const people = Number(process.argv[2] ?? 1_000_000);
const random = createRandom(1);
const below = (limit: number): number => Math.floor(random() * limit);
const places = Array.from({ length: 1000 }, (_, place) => `School ${place}`);

function choices(): string[] {
  const first = below(places.length - 10);
  return [first, first + 1 + below(4), first + 5 + below(4)].map((place) => places[place]);
}

interface Layout {
  header: string;
  /** The rest of each of a person's rows. */
  rows: () => string[];
  options?: ReadOptions;
}

const LAYOUTS: Record<string, Layout> = {
  "a column per rank": { header: "choice 1,choice 2,choice 3", rows: () => [choices().join()] },
  "a column per place": {
    header: places.slice(0, 8).join(),
    rows: () => [Array.from({ length: 8 }, () => 1 + below(90)).join()],
    options: { matrix: "costs" },
  },
  "a ranking in one cell": { header: "ranking", rows: () => [choices().join(";")] },
  "a row per choice": { header: "school,rank", rows: () => choices().map((place, index) => `${place},${index + 1}`) },
  "a list of eligible places": { header: "eligible", rows: () => [choices().join("|")] },
};

async function cpuSeconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const listed = {
  name: "places",
  bytes: Buffer.from(`id,capacity\n${places.map((id) => `${id},${people}\n`).join("")}`),
};
for (const [name, { header, rows, options }] of Object.entries(LAYOUTS)) {
  const person = (_: unknown, id: number): string => {
    const group = `band ${below(3)}`;
    return rows()
      .map((rest) => `pupil-${id},${group},${rest}\n`)
      .join("");
  };
  const bytes = Buffer.from(`id,group,${header}\n${Array.from({ length: people }, person).join("")}`);
  const parsing = await cpuSeconds(() => parse(bytes));
  const reading = await cpuSeconds(() => readTables({ people: { name, bytes }, places: listed }, options));
  console.log(
    `${name.padEnd(28)}${reading.toFixed(1).padStart(6)} s, ${(reading / parsing).toFixed(2)} times the parser alone`,
  );
}
