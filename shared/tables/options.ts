import * as z from "zod";
import { MEASURES, toleranceSchema } from "../instance/schema.js";

const name = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().trim().min(1).optional().describe(description);

/** How to read tables. Every field can be given as text, as from a form or a flag. */
export const tableOptionsSchema = z.strictObject({
  measure: z.enum(MEASURES).optional().describe("How a place's gap is measured. Default: max-min."),
  tolerance: z
    .preprocess((value) => (typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value), toleranceSchema)
    .optional()
    .describe('The largest gap allowed, or "min" (default) for the smallest that works.'),
  idColumn: name("The people table's column of ids."),
  groupColumn: name("The people table's column of groups."),
  eligibleColumn: name("The people table's column of eligible places, parted by `|`."),
  choiceColumns: name("The people table's columns of ranked choices, best first, parted by `|`."),
  countColumn: name("The people table's column that says how many people a row stands for."),
  placeIdColumn: name("The places table's column of ids."),
  capacityColumn: name("The places table's column of capacities."),
  matrix: z
    .enum(["costs", "ratings"])
    .optional()
    .describe("What the preference matrix holds: costs (lower is better) or ratings (higher is better)."),
  peopleSheet: name("The workbook's sheet of people."),
  placesSheet: name("The workbook's sheet of places."),
  preferencesSheet: name("The workbook's sheet of preferences."),
  decimal: z
    .enum(["point", "comma"])
    .optional()
    .describe("The decimal mark, where a number such as 1,250 leaves it open."),
  encoding: name("The code page of text files that are not Unicode. Default: windows-1252."),
});

export type TableOptions = z.output<typeof tableOptionsSchema>;

/** As the name of an optional column or sheet: there is none, whatever the names suggest. */
export const NONE = "none";

/** The command line's flag for an option. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** An option as a message names it, for callers of the API and of the command line alike. */
export function optionName(option: keyof TableOptions): string {
  return `${option} (${flagOf(option)})`;
}
