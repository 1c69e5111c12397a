#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addApiCommands, withRemoteFlags } from "./api-commands.js";
import { compileLessEagerly } from "./engine.js";
import { EXIT } from "./exit.js";
import { once, withInputFlags, withOutputFlags, withSolverFlags } from "./flags.js";
import { printable } from "./terminal/text.js";

// Each action imports its own module, so that a command starts without the libraries of the others.
// A command sets `process.exitCode`, or throws: `InputError` and `UsageError` exit with 2, anything else with 1.

const SETTINGS_HELP = `
Settings are environment variables: PORT (3000), HOST (127.0.0.1), REDIS_URL, FAIRMATCH_DATA_DIR, FAIRMATCH_API_KEYS,
FAIRMATCH_WEBHOOK_SECRET, FAIRMATCH_WEBHOOK_ALLOW, and more in docs/operations.md.`;

const { version } = createRequire(import.meta.url)("fairmatch/package.json") as { version: string };
const program = new Command("fairmatch")
  .description("Fair allocation of people to places")
  .version(version)
  .showHelpAfterError("(add --help for usage)")
  .exitOverride();

withOutputFlags(withSolverFlags(withInputFlags(program.command("solve"))))
  .description("allocate people to places, on this machine and without Redis")
  .argument("[file]", "an instance in JSON, or - for standard input")
  .option("--start <result>", "go on from this allocation, and give none that is worse: JSON, CSV or XLSX", once)
  .option("--json", "print the result alone, as JSON")
  .action(async (file, flags) => {
    await compileLessEagerly();
    // The solver's thread loads while this one loads its own modules and reads the input.
    (await import("../solver/thread/pool.js")).warmUp();
    await (await import("./commands/solve.js")).solveCommand(file, flags);
  });

withInputFlags(program.command("verify"))
  .description("check an allocation, or a proof that there is none, against an instance")
  .usage("[options] [file] <result>")
  .argument("<files...>", "the instance (unless --people gives it), then the result: JSON, CSV or XLSX")
  .option("--json", "print the verdict as JSON")
  .action(async (files, flags) => (await import("./commands/verify.js")).verifyCommand(files, flags));

withRemoteFlags(withInputFlags(program.command("why-not")))
  .description("say why a person does not have a place: the rule that forbids it, or what it would take")
  .usage("[options] [file] <result> | <job>")
  .argument("<files...>", "the instance (unless --people gives it), then the result; or the id of a job on an API")
  .requiredOption("--person <id>", "who asks")
  .option("--place <id>", "the place that they ask about (default: their first choice)")
  .option("--time-limit <seconds>", "answer with what is known after this long (default: 60, or the job's own)")
  .option("--stall <seconds>", "answer when the search has not improved for this long")
  .option("--seed <n>", "the draw that decides who would move (default: the result's own)")
  .option("--relative-gap <fraction>", "as for solve (default: the result's own)")
  .option("--json", "print the answer as JSON")
  .action(async (files, flags) => (await import("./commands/why-not.js")).whyNotCommand(files, flags));

withSolverFlags(withInputFlags(program.command("analyze")))
  .description("show an instance's structure and the plan for it, without solving")
  .argument("[file]", "an instance in JSON, or - for standard input")
  .option("--json", "print the analysis as JSON")
  .action(async (file, flags) => (await import("./commands/analyze.js")).analyzeCommand(file, flags));

program
  .command("serve")
  .description("run the API, the console and a worker; starts a local Redis unless REDIS_URL is set")
  .addHelpText("after", SETTINGS_HELP)
  .action(async () => (await import("./commands/serve.js")).serveCommand());

program
  .command("api")
  .description("run the API and the console alone, on REDIS_URL")
  .addHelpText("after", SETTINGS_HELP)
  .action(async () => (await import("./commands/api.js")).apiCommand());

program
  .command("worker")
  .description("solve jobs and send webhooks, on REDIS_URL")
  .option("--drain", "exit when nothing is left to do")
  .option("--health", "answer /healthz and /readyz on HOST and PORT")
  .addHelpText("after", SETTINGS_HELP)
  .action(async (flags) => (await import("./commands/worker.js")).workerCommand(flags));

addApiCommands(program);

// A reader that stops early, as `head` does, is no failure. Windows may call that EOF.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE" && error.code !== "EOF") process.exitCode = report(error);
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  const message = error instanceof Error ? error.message : String(error);
  console.error(`error: ${message.split("\n").map(printable).join("\n       ")}`);
  // By name: this file is bundled with its own copies of these classes, and the service's commands are not.
  return error instanceof Error && ["InputError", "UsageError"].includes(error.name) ? EXIT.badInput : EXIT.failure;
}
