import * as z from "zod";
import { MEASURES, toleranceSchema } from "../instance/schema.js";

const MOST_NAMES = 200;

const text = z.string().trim().min(1);
const name = (description: string): z.ZodOptional<z.ZodString> => text.optional().describe(description);
const names = (description: string): z.ZodOptional<z.ZodType<string | string[], string | string[]>> =>
  z
    .union([text, z.array(text).min(1).max(MOST_NAMES)], { error: "expected a column's name, or several" })
    .optional()
    .describe(`${description} May be given several times.`);

/** How to read tables. Every field can be given as text, as from a form or a flag. */
export const tableOptionsSchema = z.strictObject({
  measure: z.enum(MEASURES).optional().describe("How a place's gap is measured. Default: max-min."),
  tolerance: z
    .preprocess((value) => (typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value), toleranceSchema)
    .optional()
    .describe('The largest gap allowed, or "min" (default) for the smallest that works.'),
  idColumn: names("The people table's column of ids, or the columns that make the id together."),
  groupColumn: name("The people table's column of groups."),
  countColumn: name("The people table's column that says how many people a row stands for."),
  eligibleColumn: name("The column of eligible places, parted by `|`."),
  choiceColumns: name("The columns of ranked choices, best first, parted by `|`."),
  rankingColumn: name("The column whose cells each hold a person's places in order."),
  placeColumns: name("The header of the columns that each stand for a place, with `*` for the place's name."),
  placeColumn: name("With a row per person and choice: the column of places."),
  rankColumn: name("With a row per person and choice: the column of ranks, costs or ratings."),
  matrix: z
    .enum(["costs", "ratings"])
    .optional()
    .describe("What the numbers for each place are: costs or ranks (lower is better), or ratings (higher is better)."),
  unranked: z.enum(["last"]).optional().describe("Allow the places that a person did not rank, after the last rank."),
  repeats: z.enum(["first", "last"]).optional().describe("Which of a person's several rows counts."),
  placeIdColumn: name("The places table's column of ids."),
  capacityColumn: name("The places table's column of capacities."),
  minSizeColumn: name("The places table's column of minimum sizes."),
  ignoreColumn: names("A column, of any table, that has no bearing on the allocation."),
  footer: z
    .enum(["skip", "keep"])
    .optional()
    .describe("What to do with last rows that could be totals or notes. Default: skip those that clearly are."),
  peopleSheet: name("The workbook's sheet of people."),
  placesSheet: name("The workbook's sheet of places."),
  preferencesSheet: name("The workbook's sheet of preferences."),
  decimal: z
    .enum(["point", "comma"])
    .optional()
    .describe("The decimal mark, where a number such as 1,250 leaves it open."),
  encoding: name("The code page of text files that are not Unicode. Default: detected."),
});

export type TableOptions = z.output<typeof tableOptionsSchema>;
export type Option = keyof TableOptions;

/** As the name of an optional column or sheet: there is none, whatever the names suggest. */
export const NONE = "none";

/** The command line's flag for an option. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** An option as a message names it, for callers of the API and of the command line alike. */
export function optionName(option: Option): string {
  return `${option} (${flagOf(option)})`;
}

/** An option's value, where it may have several. */
export function eachOf(value: string | string[] | undefined): string[] {
  return [value ?? []].flat();
}

export function isNamed(value: string | undefined): value is string {
  return value !== undefined && value !== NONE;
}

export const MAY_REPEAT: readonly string[] = ["idColumn", "ignoreColumn"] satisfies Option[];

export const ONE_GROUP =
  "everyone has exactly one group, and --balance, for several columns or one with blanks, is not available yet";

/** What to do instead of giving an option twice, as the end of a message. */
export function whyOnce(option: string): string {
  if (option === "groupColumn") return `: ${ONE_GROUP}; join the columns into one`;
  return option === "choiceColumns" ? ": give it once, with the columns parted by |" : "";
}
