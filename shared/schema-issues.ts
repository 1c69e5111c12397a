import type * as z from "zod";
import { InputError, type InputErrorCode, type Issue, issueAt } from "./errors.js";
import { LIMITS } from "./limits.js";

/** All that `schema` finds wrong with `input`, each issue with its path (below `prefix`) and value. */
export function schemaIssues(schema: z.ZodType, input: unknown, prefix: readonly PropertyKey[] = []): Issue[] {
  const found = schema.safeParse(input, { reportInput: true }).error?.issues ?? [];
  return found.slice(0, LIMITS.issues).flatMap((issue) => {
    const path = [...prefix, ...issue.path];
    if (issue.code === "unrecognized_keys") {
      return issue.keys
        .slice(0, LIMITS.issues)
        .map((key) => issueAt([...path, key], "unknown key", issue.input?.[key]));
    }
    const missing = issue.input === undefined && issue.path.length > 0;
    return issueAt(path, missing ? "is required" : issue.message.replace(/^Invalid input: /, ""), issue.input);
  });
}

/** Parses `input`, or throws an `InputError` with all that is wrong. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  code: InputErrorCode,
  prefix: readonly PropertyKey[] = [],
): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (!parsed.success) throw new InputError(code, schemaIssues(schema, input, prefix));
  return parsed.data;
}
