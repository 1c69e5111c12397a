/** The commands that work on a running API. */
import { type Command, Option } from "commander";
import { gather, once, withInputFlags, withOutputFlags, withRuleFlags, withSolverFlags } from "./flags.js";

const ID = "a job's or a batch's id";

export function withRemoteFlags(command: Command): Command {
  return command
    .addOption(new Option("--url <url>", "the API").env("FAIRMATCH_URL").default("http://127.0.0.1:3000"))
    .addOption(new Option("--api-key <key>", "better given by the environment").env("FAIRMATCH_API_KEY"));
}

export function addApiCommands(program: Command): void {
  const command = (name: string): Command => withRemoteFlags(program.command(name));

  const withQueueFlags = (queueing: Command): Command =>
    withOutputFlags(withSolverFlags(queueing))
      .addOption(new Option("--priority <name>", "the place in the queue").choices(["high", "normal", "low"]))
      .option("--webhook <url>", "to be called when the job, or the whole batch, has ended")
      .option("--idempotency-key <key>", "the same command with the same key queues nothing more")
      .option("--wait", "wait, print the results, and exit as solve does; --out implies it")
      .option("--json", "print each job, or with --wait each result, as a line of JSON");

  withQueueFlags(withInputFlags(command("submit")))
    .description("send jobs to a running API, and print their ids; several files go as one batch")
    .argument("[files...]", "instances in JSON, or - for standard input")
    .option("--no-files", "keep the files, and the columns that are not used, from the API")
    .action(async (files, flags) => (await import("./commands/submit.js")).submitCommand(files, flags));

  const rerun = command("rerun")
    .description("run a job again with late changes, and print the new job's id; what is not given stays as it was")
    .argument("<id>", "a job's id")
    .optionsGroup("Late changes:")
    .option("--keep", "move as few as can be from where the job's result has them")
    .option("--afresh", "forget where people were, so that moves no longer count")
    .option("--pin <person=place>", "this person must be at this place; may be repeated", gather)
    .option("--unpin <person>", "release this person's pin; may be repeated", gather)
    .option("--pins <file>", 'JSON: [{ "person": …, "place": … }]', once)
    .option("--changes <file>", "JSON: fields that replace the instance's, or null to take one out", once);
  withRuleFlags(rerun, "job").option("--no-allow-unplaced", "everyone must have a place");
  withQueueFlags(rerun).action(async (id, flags) => (await import("./commands/rerun.js")).rerunCommand(id, flags));

  const states = ["queued", "running", "completed", "failed", "cancelled"];
  command("jobs")
    .description("list the jobs on a running API, newest first")
    .addOption(new Option("--state <name>", "only those in this state").choices(states))
    .option("--limit <n|all>", "how many", "50")
    .option("--json", "print each job as a line of JSON")
    .action(async (flags) => (await import("./commands/jobs.js")).jobsCommand(flags));

  command("status")
    .description("show a job or a batch")
    .argument("<id>", ID)
    .option("--wait", "wait for it to end, and exit as solve does")
    .option("--json", "print it as JSON")
    .action(async (id, flags) => (await import("./commands/status.js")).statusCommand(id, flags));

  withOutputFlags(command("result"))
    .description("give a job's result, or those of a batch, and exit as solve does")
    .argument("<id>", ID)
    .option("--wait", "wait for it to end")
    .option("--json", "print each result as a line of JSON")
    .action(async (id, flags) => (await import("./commands/result.js")).resultCommand(id, flags));

  command("cancel")
    .description("stop a job or a batch, keeping the best allocation so far")
    .argument("<id>", ID)
    .option("--wait", "wait until it has stopped")
    .option("--json", "print it as JSON")
    .action(async (id, flags) => (await import("./commands/cancel.js")).cancelCommand(id, flags));
}
