import * as z from "zod";
import { MEASURES, toleranceSchema, worstCostSchema } from "../instance/schema.js";
import { refusal } from "./sheet.js";

const MOST_NAMES = 200;

const text = z.string().trim().min(1);
const name = (description: string): z.ZodOptional<z.ZodString> => text.optional().describe(description);
const names = (description: string): z.ZodOptional<z.ZodType<string | string[], string | string[]>> =>
  z
    .union([text, z.array(text).min(1).max(MOST_NAMES)], { error: "expected a column's name, or several" })
    .optional()
    .describe(`${description} May be given several times.`);

const POSITIVE = { error: "expected a whole number, 1 or more" };
const positive = z.preprocess(asNumber, z.int(POSITIVE).min(1, POSITIVE)).optional();

/** A ticked box of a plain form is sent as `on`. */
export const switchSchema = z.union([z.boolean(), z.stringbool()], { error: "expected true or false" }).optional();

/** Text that is no number stays text, for a schema to refuse. */
export function asNumber(value: unknown): unknown {
  return typeof value === "string" && value.trim() && Number.isFinite(Number(value)) ? Number(value) : value;
}

/** The options that stand for fields of an instance, and so apply to JSON too. */
const overridesSchema = z.strictObject({
  measure: z.enum(MEASURES).optional().describe("How a place's gap is measured. Default: max-min."),
  tolerance: z
    .preprocess((value) => (typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value), toleranceSchema)
    .optional()
    .describe('The largest gap allowed, or "min" (default) for the smallest that works.'),
  teams: positive.describe("In place of a table of places: make so many teams."),
  teamSize: positive.describe(
    "In place of a table of places: make as many teams as it takes to have at most so many in each.",
  ),
  evenSizes: switchSchema.describe(
    "Make the places' sizes as even as can be: true or false. Default: true with teams.",
  ),
  allowUnplaced: switchSchema.describe("People may be left without a place, as few as can be: true or false."),
  optionalPlaces: switchSchema.describe("Places may stay empty, whatever their minimums: true or false."),
  worstCost: z
    .preprocess(asNumber, worstCostSchema)
    .optional()
    .describe('The worst rank or cost that anyone may get, or "min" for the least that works.'),
  balance: names(
    "A column or attribute to balance, as `COLUMN[:MEASURE[:TOLERANCE]]`. The measure is proportional (default), max-min, margin-of-victory or mean.",
  ),
  notAlone: names("`COLUMN=VALUE`: no place has just one person with this value. `group` stands for the group."),
});

/** How to read tables. Every field can be given as text, as from a form or a flag. */
export const tableOptionsSchema = overridesSchema.extend({
  idColumn: names("The people table's column of ids, or the columns that make the id together."),
  groupColumn: name("The people table's column of groups, or `none` for no groups."),
  countColumn: name("The people table's column that says how many people a row stands for."),
  priorityColumn: name("The people table's column of priorities: from 1 up, and the highest comes first."),
  pinColumn: name("The people table's column of the places that some must go to."),
  previousColumn: name("The people table's column of the places where people were."),
  togetherColumn: names("The people table's column of the ids of those whom each must be with."),
  togetherBy: names("The people table's column of a label: those who share one must be together."),
  apartColumn: names("The people table's column of the ids of those whom each must be apart from."),
  apartBy: names("The people table's column of a label: those who share one must be apart."),
  friendsColumn: names("The people table's column of the ids of friends, of whom each is to be with at least one."),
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
  poolColumn: name("The places table's column that says whose limit a place shares, such as a supervisor's."),
  poolCapacityColumn: name("The places table's column of the most people that each pool takes."),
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
export type Overrides = z.output<typeof overridesSchema>;
export type Option = keyof TableOptions;

/** Of the options given, those that mean nothing for a JSON instance. */
export function forTablesOnly(options: TableOptions): Option[] {
  return Object.keys(options).filter((key): key is Option => !(key in overridesSchema.shape));
}

/** Columns that take effect only when an option names them. No usual header claims such a column for another use. */
export const RULE_COLUMNS = {
  people: ["priorityColumn", "pinColumn", "previousColumn"],
  places: ["poolColumn", "poolCapacityColumn"],
} as const satisfies Record<string, Option[]>;

export type RuleColumn = (typeof RULE_COLUMNS)[keyof typeof RULE_COLUMNS][number];

/** As `RULE_COLUMNS`, in the people's table, where each option may name several columns. */
export const TIE_COLUMNS = [
  "togetherColumn",
  "togetherBy",
  "apartColumn",
  "apartBy",
  "friendsColumn",
] as const satisfies Option[];

export type TieColumn = (typeof TIE_COLUMNS)[number];

export const ATTRIBUTES_AND_TIES = ["balance", "notAlone", ...TIE_COLUMNS] as const satisfies Option[];

export function isRuleColumn(option: string): boolean {
  return [...RULE_COLUMNS.people, ...RULE_COLUMNS.places, ...TIE_COLUMNS].some((rule) => rule === option);
}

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

export function refuseOption(option: keyof Overrides, why: string): never {
  throw refusal(optionName(option), why, "invalid_options");
}

/** An option's value, where it may have several. */
export function eachOf(value: string | string[] | undefined): string[] {
  return [value ?? []].flat();
}

export function isNamed(value: string | undefined): value is string {
  return value !== undefined && value !== NONE;
}

export const MAY_REPEAT: readonly string[] = ["idColumn", "ignoreColumn", ...ATTRIBUTES_AND_TIES] satisfies Option[];

export const ONE_GROUP = `everyone has exactly one group or nobody has; to balance several columns, or one with blanks, name each in ${optionName("balance")} instead`;

/** What to do instead of giving an option twice, as the end of a message. */
export function whyOnce(option: string): string {
  if (option === "groupColumn") return `: ${ONE_GROUP}`;
  return option === "choiceColumns" ? ": give it once, with the columns parted by |" : "";
}
