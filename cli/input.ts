import type { Instance } from "../shared/instance/schema.js";
import { parseJson } from "../shared/json.js";
import { flagOf, type TableOptions } from "../shared/tables/options.js";
import { UsageError } from "./exit.js";
import { isTablePath, readInput, STANDARD_INPUT } from "./files.js";
import type { InputFlags } from "./flags.js";
import { tableOptions } from "./read-flags.js";

export function inputPaths(file: string | undefined, { people, places, preferences }: InputFlags): string[] {
  return [file, people, places, preferences].filter((path) => path !== undefined);
}

export function assertOneStandardInput(paths: string[]): void {
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw new UsageError(`only one file can be ${STANDARD_INPUT}, standard input`);
  }
}

/** The instance in a JSON file or in the tables that the flags name. It is yet to be validated. */
export async function loadInstance(file: string | undefined, flags: InputFlags): Promise<Instance> {
  const options = tableOptions(flags);
  assertOneStandardInput(inputPaths(file, flags));
  if (file === undefined && flags.people !== undefined) return loadTables(flags.people, flags, options);
  if (file === undefined) throw new UsageError("give a JSON file, or a table with --people");
  if (flags.people !== undefined) throw new UsageError("give either a file or --people, not both");
  if (isTablePath(file)) return loadTables(file, flags, options);

  const { measure, tolerance, ...forTables } = options;
  const [misplaced] = [...Object.keys(forTables), ...(["places", "preferences"] as const).filter((key) => flags[key])];
  if (misplaced) throw new UsageError(`${flagOf(misplaced)} is for tables, and ${file} is read as JSON`);
  const instance = await loadJson(file);
  const isObject = typeof instance === "object" && instance !== null && !Array.isArray(instance);
  return (isObject ? { ...instance, ...options } : instance) as Instance;
}

export async function loadJson(path: string): Promise<unknown> {
  const { name, bytes } = await readInput(path);
  return parseJson(bytes, name);
}

async function loadTables(people: string, flags: InputFlags, options: TableOptions): Promise<Instance> {
  const { instanceFromTables } = await import("../shared/tables/read.js");
  const files = {
    people: await readInput(people),
    places: flags.places === undefined ? undefined : await readInput(flags.places),
    preferences: flags.preferences === undefined ? undefined : await readInput(flags.preferences),
  };
  return instanceFromTables(files, options);
}
