/** One thing wrong with an input: where it is, what is wrong, and the value found there. */
export interface Issue {
  path: string;
  message: string;
  value?: unknown;
}

export type InputErrorCode =
  | "malformed_json"
  | "invalid_instance"
  | "invalid_options"
  | "invalid_result"
  | "invalid_table"
  | "limit_exceeded"
  | "algorithm_not_applicable";

/** The caller's input is at fault. The message lists the first few issues; `issues` has all that were collected. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly code: InputErrorCode;
  readonly issues: Issue[];

  constructor(code: InputErrorCode, issues: Issue[]) {
    super(summarize(issues));
    this.code = code;
    this.issues = issues;
  }
}

const ISSUES_IN_MESSAGE = 10;
const LONGEST_VALUE = 80;

function summarize(issues: Issue[]): string {
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(({ path, message, value }) => {
    const found = value === undefined ? "" : ` (found ${JSON.stringify(value)})`;
    return `${path ? `${path}: ` : ""}${message}${found}`;
  });
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  return lines.join("\n");
}

/** An issue at a path such as `people[3].eligible[0]`. A value too large to repeat is cut short or described. */
export function issueAt(path: readonly PropertyKey[], message: string, value?: unknown): Issue {
  return { path: formatPath(path), message, ...(value !== undefined && { value: abbreviate(value) }) };
}

function formatPath(path: readonly PropertyKey[]): string {
  const steps = path.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    const name = shorten(String(key));
    return /^[A-Za-z_]\w*$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
  });
  return steps.join("").replace(/^\./, "");
}

function abbreviate(value: unknown): unknown {
  if (value === null || typeof value === "boolean" || Number.isFinite(value)) return value;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === "object" ? "an object" : shorten(String(value));
}

function shorten(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}
