import type { Command } from "commander";
import type { TableOptions } from "../shared/tables/options.js";

// Flags arrive as text and are checked by the schemas in `read-flags.ts`, so that declaring them loads no library.

export interface InputFlags extends Partial<Record<keyof TableOptions, string>> {
  people?: string;
  places?: string;
  preferences?: string;
}

export interface SolverFlags {
  timeLimit?: string;
  algorithm?: string;
  seed?: string;
  relativeGap?: string;
}

/** Declares the flags that say what the instance is. */
export function withInputFlags(command: Command): Command {
  return command
    .optionsGroup("Fairness (in place of what the file says):")
    .option("--tolerance <n|min>", "the largest gap allowed at a place, or min for the smallest that works")
    .option("--measure <name>", "max-min, margin-of-victory or proportional")
    .optionsGroup("Tables (CSV, TSV or XLSX, in place of a JSON file):")
    .option("--people <file>", "one row per person: id, group, and eligible or choice 1, choice 2, ...")
    .option("--places <file>", "one row per place: id, capacity, min size, tolerance, quotas")
    .option("--preferences <file>", "a matrix of people by places")
    .option("--matrix <costs|ratings>", "what the matrix holds; a higher rating is better")
    .option("--id-column <name>", "the column of people's ids")
    .option("--group-column <name>", "the column of people's groups")
    .option("--eligible-column <name>", "the column of eligible places, parted by |")
    .option("--choice-columns <names>", "the columns of ranked choices, best first, parted by |")
    .option("--count-column <name>", "the column that says how many people a row stands for")
    .option("--place-id-column <name>", "the column of places' ids")
    .option("--capacity-column <name>", "the column of places' capacities")
    .option("--people-sheet <name>", "the workbook's sheet of people")
    .option("--places-sheet <name>", "the workbook's sheet of places")
    .option("--preferences-sheet <name>", "the workbook's sheet of preferences")
    .option("--decimal <point|comma>", "the decimal mark, where a number such as 1,250 leaves it open")
    .option("--encoding <name>", "the code page of files that are not Unicode (default: windows-1252)")
    .optionsGroup("Options:");
}

/** Declares the flags that say how to solve. */
export function withSolverFlags(command: Command): Command {
  return command
    .optionsGroup("Solver:")
    .option("--time-limit <seconds>", "stop with the best so far after this long (default: 60)")
    .option("--algorithm <name>", "auto (default), or one by name, such as ilp or search")
    .option("--seed <n>", "the seed of random choices (default: 0)")
    .option("--relative-gap <fraction>", "how close to its bound a cost must be to count as optimal (default: 0.0001)")
    .optionsGroup("Options:");
}
