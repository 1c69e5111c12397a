/** What Redis's errors mean to an operator. The words are shown to anyone, so they quote no address, user or password. */
import { ReplyError } from "ioredis";
import { PREFIX } from "../keys.js";

export interface Fault {
  cause: string;
  remedy: string;
}

export const UNAVAILABLE = "Redis is not available";

/** Replies that tell of a condition which passes by itself. */
const PASSING = /\b(LOADING|BUSY|MASTERDOWN|MOVED)\b/;
const DENIAL = /^(NOPERM|ERR unknown command)\b/;

const FAULTS: [RegExp, cause: string, remedy: string][] = [
  [
    /sentinels are.*\b(WRONGPASS|NOAUTH)\b/,
    "The sentinels refuse the password",
    "Put it in REDIS_URL as ?sentinelPassword=",
  ],
  [/^All sentinels are/, "No sentinel names a primary", "Check their addresses, and the primary's name, in REDIS_URL"],
  [/\b(WRONGPASS|NOAUTH)\b/, "Redis refuses the user or the password", "Put the right ones in REDIS_URL"],
  [/^NOPERM.*\bkeys?\b/, "Redis denies access to keys", `Give the user all under the prefix: ~${PREFIX}:*`],
  [/\bREADONLY\b/, "Redis is a read-only replica", "Unless a failover is under way, point REDIS_URL to the primary"],
  [/\bMISCONF\b/, "Redis cannot write to its disk", "See its log, and make room there"],
  [/\bNOREPLICAS\b/, "Redis has too few replicas to accept writes", "Start one, or lower min-replicas-to-write"],
  [/\bCLUSTERDOWN\b/, "The Redis cluster is down", "Unless a failover is under way, give every slot a live primary"],
  [/^(ASK|TRYAGAIN)\b/, "The Redis cluster is moving the slot that has the data", "Let that finish"],
  [/^DENIED\b/, "Redis is in protected mode", "Give it a password, and put that in REDIS_URL"],
  [/^ERR max number of clients/, "Redis has too many clients", "Raise maxclients"],
  [/^ERR DB index/, "Redis lacks the database that holds the data", "Raise its setting `databases` again"],
  [/^NOPERM\b/, "Redis denies a command", "ACL LOG there says which"],
];

/** Whether Redis does not have a command, or does not allow it. */
export const isDenial = (error: unknown): boolean =>
  error instanceof ReplyError && DENIAL.test((error as Error).message);

/** Whether an error reply tells of the server or its set-up. Any other is a fault in our own command. */
export const isCondition = (error: Error): boolean => PASSING.test(error.message) || faultOf(error) !== undefined;

/** The commands that a denial names. That of an unknown command goes on to quote the arguments. */
export function commandsDenied({ message }: Error): string[] {
  const [, names = ""] = /^(?:NOPERM .*? to run the|ERR unknown command) ['`]([\w| ]+)['`]/.exec(message) ?? [];
  return names.toUpperCase().match(/\S+/g) ?? [];
}

export function faultOf(error: Error): Fault | undefined {
  const denied = commandsDenied(error);
  if (denied.length > 0) {
    const rule = denied.map((name) => `+${name.toLowerCase()}`).join(" ");
    return { cause: `Redis denies ${denied.join(", ")}`, remedy: `Give the user ${rule}, and undo any rename-command` };
  }
  const [, cause, remedy = ""] = FAULTS.find(([pattern]) => pattern.test(error.message)) ?? [];
  return cause ? { cause, remedy } : undefined;
}
