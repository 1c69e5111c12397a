/** The library's way to the table of people. */
import { readInstance } from "../instance/read.js";
import { checkSource } from "../rerun/check-source.js";
import type { Result } from "../result.js";
import { type Allocated, peopleRows } from "./results/own-table.js";
import type { Cell } from "./sheet.js";
import { peopleToFile } from "./write.js";

/** The rows of the user's own table, the header first, with `place` and `choice` added. Throws an `InputError`. */
export function peopleTable(allocated: Allocated, result: Result): Cell[][] {
  return peopleRows(checked(allocated), result);
}

/** The same as a file. */
export async function peopleFile(allocated: Allocated, result: Result, format: "csv" | "xlsx"): Promise<Uint8Array> {
  return peopleToFile(checked(allocated), result, format);
}

function checked(allocated: Allocated): Allocated {
  readInstance(allocated.instance);
  if (allocated.source) checkSource(allocated.source, allocated.instance);
  return allocated;
}
