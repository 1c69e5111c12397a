import type * as z from "zod";
import { InputError } from "../shared/errors.js";
import { type Options, optionsSchema, type ResolvedOptions } from "../shared/options.js";
import { schemaIssues } from "../shared/schema-issues.js";
import {
  asNumber,
  flagOf,
  MAY_REPEAT,
  type TableOptions,
  tableOptionsSchema,
  whyOnce,
} from "../shared/tables/options.js";
import type { InputFlags, SolverFlags } from "./flags.js";

export function solverOptions(flags: SolverFlags): ResolvedOptions {
  return parseFlags(optionsSchema, solverValues(flags));
}

/** Without the defaults. */
export function givenSolverOptions(flags: SolverFlags): Options {
  const given = solverValues(flags);
  return Object.fromEntries(Object.entries(solverOptions(flags)).filter(([name]) => given[name] !== undefined));
}

function solverValues(flags: SolverFlags): Record<string, unknown> {
  return {
    timeLimitSeconds: asNumber(flags.timeLimit),
    relativeGap: asNumber(flags.relativeGap),
    seed: asNumber(flags.seed),
    algorithm: flags.algorithm,
    stallSeconds: asNumber(flags.stall),
    tradeoff: flags.tradeoff,
  };
}

export function tableOptions(flags: InputFlags): TableOptions {
  const given = Object.entries(flags).filter(([key]) => key in tableOptionsSchema.shape);
  const repeated = given.filter(([key, value]) => Array.isArray(value) && !MAY_REPEAT.includes(key));
  const issues = repeated.map(([key]) => ({ path: flagOf(key), message: `is given twice${whyOnce(key)}` }));
  if (issues.length > 0) throw new InputError("invalid_options", issues);
  return parseFlags(tableOptionsSchema, Object.fromEntries(given));
}

function parseFlags<Schema extends z.ZodType>(schema: Schema, values: unknown): z.output<Schema> {
  const parsed = schema.safeParse(values);
  if (parsed.success) return parsed.data;
  const issues = schemaIssues(schema, values).map((issue) => ({
    ...issue,
    path: flagOf(issue.path.replace(/Seconds$/, "")),
  }));
  throw new InputError("invalid_options", issues);
}
