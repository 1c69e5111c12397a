/** How long `whyNot` takes, beside the solve that it asks about. `npm run bench:why-not [-- PEOPLE]`. */
import { type Instance, type Person, type Question, solve, whyNot } from "../solver/index.js";
import { ranked } from "./families/ranked.js";
import { formatSeconds } from "./format.js";

const QUESTIONS = 3;
const COLUMNS = ["Instance", "Solve", "Missed their first choice", "Unplaced", "A place not chosen"];

const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;

async function timed<Value>(work: () => Promise<Value>): Promise<[Value, number]> {
  const started = performance.now();
  return [await work(), (performance.now() - started) / 1000];
}

async function measure(name: string, instance: Instance): Promise<string> {
  const [result, seconds] = await timed(() => solve(instance));
  const at = new Map(result.assignments?.map(({ person, place }) => [person, place]));
  const placeOf = ({ id }: Person): string | undefined => at.get(String(id));
  const slowest = async (isAsker: (person: Person) => boolean, place?: Question["place"]): Promise<string> => {
    const times: number[] = [];
    for (const { id } of instance.people.filter(isAsker).slice(0, QUESTIONS))
      times.push((await timed(() => whyNot(instance, result, { person: id, place })))[1]);
    return times.length > 0 ? formatSeconds(Math.max(...times)) : "–";
  };
  return row([
    name,
    formatSeconds(seconds),
    await slowest((person) => placeOf(person) !== undefined && placeOf(person) !== person.eligible?.[0]),
    await slowest((person) => placeOf(person) === undefined),
    await slowest(({ eligible }) => !eligible?.includes("v1"), "v1"),
  ]);
}

const size = Number(process.argv[2] ?? 100_000);
console.log([row(COLUMNS), row(COLUMNS.map(() => "---"))].join("\n"));
console.log(await measure("22 seats each", ranked(size, 22)));
console.log(await measure("19 seats each, with a waiting list", { ...ranked(size, 19), allowUnplaced: true }));
console.log(await measure("22 seats each, two groups at the smallest tolerance", ranked(size, 22, 2)));
