#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../shared/errors.js";
import { EXIT, UsageError } from "./exit.js";
import { withInputFlags, withSolverFlags } from "./flags.js";
import { printable } from "./terminal/text.js";

// Each action imports its own module, so that a command starts without the libraries of the others.
// A command sets `process.exitCode`, or throws: `InputError` and `UsageError` exit with 2, anything else with 1.

const { version } = createRequire(import.meta.url)("fairmatch/package.json") as { version: string };
const program = new Command("fairmatch")
  .description("Fair allocation of people to places")
  .version(version)
  .showHelpAfterError("(add --help for usage)")
  .exitOverride();

withSolverFlags(withInputFlags(program.command("solve")))
  .description("allocate people to places, on this machine and without Redis")
  .argument("[file]", "an instance in JSON, or - for standard input")
  .option("--json", "print the result alone, as JSON")
  .option("--out <file>", "write the result to a .json, .csv or .xlsx file");

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  const message = error instanceof Error ? error.message : String(error);
  console.error(`error: ${message.split("\n").map(printable).join("\n       ")}`);
  return error instanceof InputError || error instanceof UsageError ? EXIT.badInput : EXIT.failure;
}
