import { InputError, type Issue } from "../../errors.js";
import type { Instance, PlacedInstance } from "../../instance/schema.js";
import { checkShape } from "../../instance/shape.js";
import { Directory } from "../../names/directory.js";
import type { Report } from "../report.js";
import type { SheetCell, TableFile } from "../sheet.js";
import { recallFromResult } from "./recall.js";
import { readEarlier } from "./result.js";

/** Gives the people of a JSON instance their places in an earlier result. A malformed one is left for `solve` to refuse. */
export async function recallInInstance(instance: Instance, file: TableFile, report: Report): Promise<void> {
  const ids = wellFormed(instance)?.places.map(({ id }) => String(id));
  if (!ids) return;
  const directory = new Directory(ids);
  const find = (cell: SheetCell): string | undefined => ids[directory.find(String(cell)) ?? -1];
  recallFromResult(await readEarlier(file), instance.people, { ids, find }, report);
  report.throwIfFaulty();
}

function wellFormed(instance: Instance): PlacedInstance | undefined {
  const issues: Issue[] = [];
  try {
    const placed = checkShape(instance, issues);
    return issues.length === 0 ? placed : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
