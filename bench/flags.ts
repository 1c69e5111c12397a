import { existsSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { FAMILIES, type Family } from "./families.js";

export interface Flags {
  files: string[];
  families: Family[];
  sizes?: number[];
  seed: number;
  timeLimit: number;
  repeats: number;
  baseline: boolean;
  lottery?: boolean;
  chart?: string;
}

function wholeFrom(least: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };
}

function familyList(value: string): Family[] {
  const names = (value === "none" ? [] : value.split(",")) as Family[];
  if (names.every((name) => FAMILIES.includes(name))) return names;
  throw new InvalidArgumentError(`Expected none, or some of ${FAMILIES.join(", ")}.`);
}

export function readFlags(): Flags {
  const families = new Option("--families <names>", "parted by commas, or none").argParser(familyList);
  const command = new Command("npm run bench --")
    .description("Times fairmatch beside the textbook model on a general solver, and checks every answer.")
    .argument("[files...]", "instances in JSON, run after the families")
    .addOption(families.default(FAMILIES, "all ten"))
    .option("--sizes <people>", "parted by commas (default: the sizes that have a target)", (value) =>
      value.split(",").map(wholeFrom(1)),
    )
    .option("--seed <number>", "of the generated instances", wholeFrom(0), 1)
    .option("--time-limit <seconds>", "for each process", wholeFrom(1), 60)
    .option("--repeats <number>", "run each process so often, and take the median", wholeFrom(1), 1)
    .option("--no-baseline", "leave out the general solvers")
    .option("--lottery", "instead, time what the lottery adds to each solve")
    .option("--chart <file>", "write an SVG chart of the run")
    .parse();
  for (const file of command.args) if (!existsSync(file)) command.error(`error: there is no file ${file}`);
  return { ...command.opts<Omit<Flags, "files">>(), files: command.args };
}
