import ipaddr from "ipaddr.js";
import * as z from "zod";
import { LIMITS } from "../limits.js";
import { parseBucketUrl } from "./bucket-url.js";
import { parseRedisUrl } from "./redis-url.js";

/** The service cannot start as it is set up. The message says what to change, and never holds a secret. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}

const TENANT = "[A-Za-z0-9][\\w.@-]{0,63}";
const API_KEY = new RegExp(`^(${TENANT}):([\\x21-\\x7e]+)$`);
const WEBHOOK_SECRET = new RegExp(
  `^(?:(${TENANT}):)?(whsec_(?:[A-Za-z0-9+/]{4})+(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?)$`,
);

function numberIn(min: number, max: number): z.ZodCoercedNumber<string> {
  const expected = { error: `expected a number from ${min} to ${max}` };
  return z.coerce.number<string>(expected).min(min, expected).max(max, expected);
}

const wholeIn = (min: number, max: number): z.ZodCoercedNumber<string> =>
  numberIn(min, max).int("expected a whole number");

function listOf<Entry>(entry: z.ZodType<Entry, string>): z.ZodType<Entry[], string> {
  return z
    .string()
    .transform((text) => text.split(",").flatMap((part) => part.trim() || []))
    .pipe(z.array(entry).min(1, "expected at least one entry"));
}

function tenantAndSecret(pattern: RegExp, expected: string): z.ZodType<{ tenant: string; secret: string }, string> {
  return z
    .string()
    .regex(pattern, expected)
    .transform((entry) => {
      const [, tenant = "", secret] = pattern.exec(entry) ?? [];
      return { tenant, secret };
    });
}

const isHostOrRange = (entry: string): boolean =>
  ipaddr.isValidCIDR(entry) || ipaddr.isValid(entry) || /^[\w-]+(\.[\w-]+)*$/.test(entry);

function urlFor(parse: (url: string) => unknown): z.ZodString {
  return z.string().superRefine((url, context) => {
    try {
      parse(url);
    } catch (error) {
      context.addIssue((error as Error).message);
    }
  });
}

const environmentSchema = z.object({
  PORT: wholeIn(0, 65_535).default(3000),
  HOST: z.string().default("127.0.0.1"),
  REDIS_URL: urlFor(parseRedisUrl).optional(),
  FAIRMATCH_S3_URL: urlFor(parseBucketUrl).optional(),
  FAIRMATCH_S3_PUBLIC_URL: urlFor(parseBucketUrl).optional(),
  FAIRMATCH_WORKER_FUNCTION: z
    .string()
    .regex(/^[\w$.:-]{1,256}$/, "expected the name or ARN of a Lambda function")
    .optional(),
  FAIRMATCH_DATA_DIR: z.string().default(".fairmatch"),
  FAIRMATCH_API_KEYS: listOf(tenantAndSecret(API_KEY, "expected tenant:key, the tenant in letters, digits and _.@-"))
    .refine((keys) => new Set(keys.map(({ secret }) => secret)).size === keys.length, "a key is given twice")
    .default([]),
  /** The tenant is "" in an entry for all tenants. */
  FAIRMATCH_WEBHOOK_SECRET: listOf(
    tenantAndSecret(WEBHOOK_SECRET, "expected whsec_<base64> or tenant:whsec_<base64>"),
  ).default([]),
  FAIRMATCH_WEBHOOK_ALLOW: listOf(
    z.string().refine(isHostOrRange, "expected a host name, an address or a CIDR range, without a port"),
  ).default([]),
  FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: numberIn(0.1, 60).default(15),
  FAIRMATCH_WEBHOOK_RETRY_SECONDS: listOf(numberIn(0, 604_800)).default([
    2, 5, 15, 60, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400,
  ]),
  FAIRMATCH_RETENTION_SECONDS: wholeIn(1, 315_360_000).default(604_800),
  /** A body becomes one string, and V8's longest is just short of 512 MiB. */
  FAIRMATCH_MAX_BODY_MB: wholeIn(1, 500).default(256),
  /** A result becomes one string too. */
  FAIRMATCH_MAX_RESULT_MB: wholeIn(1, 500).default(256),
  FAIRMATCH_MAX_UPLOADS: wholeIn(1, 1000).default(16),
  FAIRMATCH_MAX_QUEUED_JOBS: wholeIn(1, 10_000_000).default(10_000),
  FAIRMATCH_MAX_RUNNING_JOBS: wholeIn(1, 1_000_000).optional(),
  FAIRMATCH_MAX_STORED_MB: numberIn(0.01, 1_000_000_000).optional(),
  FAIRMATCH_MAX_TIME_LIMIT_SECONDS: numberIn(1, LIMITS.timeLimitSeconds).default(LIMITS.timeLimitSeconds),
  FAIRMATCH_REQUESTS_PER_MINUTE: wholeIn(1, 1_000_000_000).default(120_000),
  /** The default is longer than the 60 s for which load balancers commonly keep a connection. */
  FAIRMATCH_KEEP_ALIVE_SECONDS: numberIn(1, 86_400).default(65),
  FAIRMATCH_STOP_DELAY_SECONDS: numberIn(0, 600).default(0),
  FAIRMATCH_CONCURRENCY: wholeIn(1, 256).default(1),
  FAIRMATCH_HEAP_MB: wholeIn(32, 1_048_576).default(4096),
  FAIRMATCH_LEASE_SECONDS: numberIn(1, 600).default(10),
  FAIRMATCH_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
});

/** The environment's variables, checked and with their defaults. `docs/operations.md` describes each. */
export type Settings = z.output<typeof environmentSchema>;

/** An empty variable counts as unset. Throws a `SetupError` that names every wrong one, but not its value. */
export function readSettings(environment: NodeJS.ProcessEnv = process.env): Settings {
  const given = Object.entries(environment).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const parsed = environmentSchema.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path: [name, entry], message }) => {
    return `${String(name)}${typeof entry === "number" ? `, entry ${entry + 1}` : ""}: ${message}`;
  });
  throw new SetupError(faults.join("\n"));
}
