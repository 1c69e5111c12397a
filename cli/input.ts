import type { Instance } from "../shared/instance/schema.js";
import { parseJson } from "../shared/json.js";
import { amendInstance, type Reading, readTables } from "../shared/tables/index.js";
import { flagOf, forTablesOnly, type TableOptions } from "../shared/tables/options.js";
import type { TableFile } from "../shared/tables/sheet.js";
import { UsageError } from "./exit.js";
import { isTablePath, readInput, STANDARD_INPUT } from "./files.js";
import type { InputFlags } from "./flags.js";
import { tableOptions } from "./read-flags.js";
import { printable } from "./terminal/text.js";

export function inputPaths(file: string | undefined, { people, places, preferences, previous }: InputFlags): string[] {
  return [file, people, places, preferences, previous].filter((path) => path !== undefined);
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

/** With `source`, a reading of tables has one. */
export async function loadReading(file: string | undefined, flags: InputFlags, source = false): Promise<Reading> {
  const reading = await read(file, flags, source);
  for (const { message } of reading.notices) console.error(`notice: ${printable(message)}`);
  return reading;
}

async function read(file: string | undefined, flags: InputFlags, source: boolean): Promise<Reading> {
  const options = tableOptions(flags);
  assertOneStandardInput(inputPaths(file, flags));
  if (file === undefined && flags.people !== undefined) return loadTables(flags.people, flags, options, source);
  if (file === undefined) throw new UsageError("give a JSON file, or a table with --people");
  if (flags.people !== undefined) throw new UsageError("give either a file or --people, not both");
  if (isTablePath(file)) return loadTables(file, flags, options, source);

  const [misplaced] = [...forTablesOnly(options), ...(["places", "preferences"] as const).filter((key) => flags[key])];
  if (misplaced) throw new UsageError(`${flagOf(misplaced)} is for tables, and ${file} is read as JSON`);
  return amendInstance(await loadJson(file), options, await readIfGiven(flags.previous));
}

async function readIfGiven(path: string | undefined): Promise<TableFile | undefined> {
  return path === undefined ? undefined : readInput(path);
}

/** A result in JSON, or the allocation in a table, yet to be checked. */
export async function loadResult(path: string, flags: InputFlags): Promise<unknown> {
  if (!isTablePath(path)) return loadJson(path);
  const { assignmentsFromTable } = await import("../shared/tables/allocation.js");
  return { assignments: await assignmentsFromTable(await readInput(path), tableOptions(flags)) };
}

export async function loadJson(path: string): Promise<unknown> {
  const { name, bytes } = await readInput(path);
  return parseJson(bytes, name);
}

async function loadTables(people: string, flags: InputFlags, options: TableOptions, source: boolean): Promise<Reading> {
  const files = {
    people: await readInput(people),
    places: await readIfGiven(flags.places),
    preferences: await readIfGiven(flags.preferences),
    previous: await readIfGiven(flags.previous),
  };
  return readTables(files, options, { source });
}
