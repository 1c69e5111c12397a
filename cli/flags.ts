import { type Command, InvalidArgumentError, Option } from "commander";
import type { TableOptions } from "../shared/tables/options.js";
import { EXPORT_TABLES } from "../shared/tables/result-tables.js";

// Flags arrive as text and are checked by the schemas in `read-flags.ts`, so that declaring them loads no library.

export interface InputFlags extends Partial<Record<keyof TableOptions, string | string[] | boolean>> {
  people?: string;
  places?: string;
  preferences?: string;
  previous?: string;
}

export interface SolverFlags {
  timeLimit?: string;
  algorithm?: string;
  seed?: string;
  relativeGap?: string;
  stall?: string;
  tradeoff?: boolean;
}

/** Keeps every different value of a flag, so that none is dropped unseen. */
export function gather(value: string, earlier: string | string[] | undefined): string | string[] {
  const values = [...new Set([earlier ?? [], value].flat())];
  return values.length > 1 ? values : value;
}

export function once(path: string, earlier: string | undefined): string {
  if (earlier === undefined || earlier === path) return path;
  throw new InvalidArgumentError("This table is given twice: put its rows in one file.");
}

/** Declares the flags that stand for fields of an instance, in place of what `given` says. */
export function withRuleFlags(command: Command, given: string): Command {
  return command
    .optionsGroup(`Fairness (in place of what the ${given} says):`)
    .option("--tolerance <n|min>", "the largest gap allowed at a place, or min for the smallest that works")
    .option("--measure <name>", "max-min, margin-of-victory or proportional")
    .option(
      "--balance <column[:measure[:tolerance]]>",
      "also balance a column or attribute: proportional (default), another measure, or mean; may be repeated",
      gather,
    )
    .option("--not-alone <column=value>", "no place has just one person with this value; may be repeated", gather)
    .optionsGroup(`Places and seats (in place of what the ${given} says):`)
    .option("--teams <n>", "make so many teams, in place of places", gather)
    .option("--team-size <n>", "make teams of at most so many, in place of places", gather)
    .option("--even-sizes", "make the places' sizes as even as can be (default with teams)")
    .option("--no-even-sizes", "let the teams' sizes differ")
    .option("--allow-unplaced", "leave people without a place where need be, as few as can be")
    .option("--optional-places", "let a place stay empty rather than meet its minimum")
    .option(
      "--worst-cost <n|min>",
      "the worst rank or cost that anyone may get, or min for the least that works",
      gather,
    );
}

/** Declares the flags that say what the instance is. */
export function withInputFlags(command: Command): Command {
  return withRuleFlags(command, "file")
    .option("--previous <result>", "move as few as can be from an earlier result: JSON, CSV or XLSX", once)
    .optionsGroup("Tables (CSV, TSV, XLSX or ODS, in place of a JSON file):")
    .option("--people <file>", "one row per person: id, group, and eligible or choice 1, choice 2, ...", once)
    .option("--places <file>", "one row per place: id, capacity, min size, tolerance, quotas", once)
    .option("--preferences <file>", "a matrix of people by places, or a form's responses", once)
    .option("--id-column <name>", "the column of people's ids; repeat it if several make the id", gather)
    .option("--group-column <name>", "the column of people's groups, or none for no groups", gather)
    .option("--count-column <name>", "the column that says how many people a row stands for", gather)
    .option("--priority-column <name>", "the column of priorities: from 1 up, and the highest comes first", gather)
    .option("--pin-column <name>", "the column of the places that some must go to", gather)
    .option("--previous-column <name>", "the column of the places where people were", gather)
    .option("--together-column <name>", "a column of the ids of those whom each must be with", gather)
    .option("--together-by <name>", "a column of labels: those who share one must be together", gather)
    .option("--apart-column <name>", "a column of the ids of those whom each must be apart from", gather)
    .option("--apart-by <name>", "a column of labels: those who share one must be apart", gather)
    .option("--friends-column <name>", "a column of friends' ids; this and the four above may be repeated", gather)
    .option("--repeats <first|last>", "which of a person's several rows counts")
    .option("--eligible-column <name>", "the column of eligible places, parted by |", gather)
    .option("--choice-columns <names>", "the columns of ranked choices, best first, parted by |", gather)
    .option("--ranking-column <name>", "the column whose cells each hold a person's places in order", gather)
    .option("--place-columns <header>", 'the columns that each stand for a place, such as "Rank [*]"', gather)
    .option("--place-column <name>", "with a row per person and choice: the column of places", gather)
    .option("--rank-column <name>", "with a row per person and choice: the column of ranks", gather)
    .option(
      "--matrix <costs|ratings>",
      "what the numbers for each place are; ranks are costs, a higher rating is better",
    )
    .option("--unranked <last>", "allow the places that a person did not rank, after the last rank")
    .option("--place-id-column <name>", "the column of places' ids", gather)
    .option("--capacity-column <name>", "the column of places' capacities", gather)
    .option("--min-size-column <name>", "the column of places' minimum sizes", gather)
    .option("--pool-column <name>", "the column that says whose limit a place shares, such as a supervisor's", gather)
    .option("--pool-capacity-column <name>", "the column of the most people that each pool takes", gather)
    .option("--ignore-column <name>", "a column that has no bearing on the allocation; may be repeated", gather)
    .option("--footer <skip|keep>", "what to do with last rows that could be totals or notes")
    .option("--people-sheet <name>", "the workbook's sheet of people", gather)
    .option("--places-sheet <name>", "the workbook's sheet of places", gather)
    .option("--preferences-sheet <name>", "the workbook's sheet of preferences", gather)
    .option("--decimal <point|comma>", "the decimal mark, where a number such as 1,250 leaves it open")
    .option("--encoding <name>", "the code page of files that are not Unicode (default: detected)")
    .optionsGroup("Options:");
}

/** Declares the flags that say how to solve. */
export function withSolverFlags(command: Command): Command {
  return command
    .optionsGroup("Solver:")
    .option("--time-limit <seconds>", "stop with the best so far after this long (default: 60)")
    .option("--algorithm <name>", "auto (default), or one by name, such as ilp or search")
    .option("--seed <n>", "the draw of the lottery that decides ties (default: 0)")
    .option("--relative-gap <fraction>", "how close to its bound a cost must be to count as optimal (default: 0.0001)")
    .option("--stall <seconds>", "stop when the allocation has not improved for this long")
    .option("--tradeoff", "also show what each step of the tolerance costs")
    .optionsGroup("Options:");
}

/** Declares the flags that say where a result is written. */
export function withOutputFlags(command: Command): Command {
  return command
    .option("--out <file>", "write the result to a .json, .csv or .xlsx file")
    .addOption(
      new Option(
        "--table <name>",
        "what a .csv file holds; people is your own table with place and choice, also as .xlsx",
      ).choices(EXPORT_TABLES),
    );
}
