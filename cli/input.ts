import { noticesOf } from "../shared/instance/notices.js";
import type { Instance } from "../shared/instance/schema.js";
import { parseJson } from "../shared/json.js";
import { type Reading, readTables } from "../shared/tables/index.js";
import { flagOf, type TableOptions } from "../shared/tables/options.js";
import { UsageError } from "./exit.js";
import { isTablePath, readInput, STANDARD_INPUT } from "./files.js";
import type { InputFlags } from "./flags.js";
import { tableOptions } from "./read-flags.js";
import { printable } from "./terminal/text.js";

export function inputPaths(file: string | undefined, { people, places, preferences }: InputFlags): string[] {
  return [file, people, places, preferences].filter((path) => path !== undefined);
}

export function assertOneStandardInput(paths: string[]): void {
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw new UsageError(`only one file can be ${STANDARD_INPUT}, standard input`);
  }
}

/** The instance in a JSON file or in the tables that the flags name, yet to be validated. Its notices go to standard error. */
export async function loadInstance(file: string | undefined, flags: InputFlags): Promise<Instance> {
  return (await loadReading(file, flags)).instance;
}

export async function loadReading(file: string | undefined, flags: InputFlags): Promise<Reading> {
  const reading = await read(file, flags);
  for (const { message } of reading.notices) console.error(`notice: ${printable(message)}`);
  return reading;
}

async function read(file: string | undefined, flags: InputFlags): Promise<Reading> {
  const options = tableOptions(flags);
  assertOneStandardInput(inputPaths(file, flags));
  if (file === undefined && flags.people !== undefined) return loadTables(flags.people, flags, options);
  if (file === undefined) throw new UsageError("give a JSON file, or a table with --people");
  if (flags.people !== undefined) throw new UsageError("give either a file or --people, not both");
  if (isTablePath(file)) return loadTables(file, flags, options);

  const { measure, tolerance, ...forTables } = options;
  const [misplaced] = [...Object.keys(forTables), ...(["places", "preferences"] as const).filter((key) => flags[key])];
  if (misplaced) throw new UsageError(`${flagOf(misplaced)} is for tables, and ${file} is read as JSON`);
  const json = await loadJson(file);
  const isObject = typeof json === "object" && json !== null && !Array.isArray(json);
  const instance = (isObject ? { ...json, ...options } : json) as Instance;
  return { instance, notices: noticesOf(instance) };
}

export async function loadJson(path: string): Promise<unknown> {
  const { name, bytes } = await readInput(path);
  return parseJson(bytes, name);
}

async function loadTables(people: string, flags: InputFlags, options: TableOptions): Promise<Reading> {
  const files = {
    people: await readInput(people),
    places: flags.places === undefined ? undefined : await readInput(flags.places),
    preferences: flags.preferences === undefined ? undefined : await readInput(flags.preferences),
  };
  return readTables(files, options);
}
