import { type Redis, ReplyError } from "ioredis";
import type { Log } from "../../service/log.js";
import { readInfo } from "../memory.js";
import { script } from "../script.js";
import type { Site } from "./connect.js";
import { type Fault, faultOf, isCondition, UNAVAILABLE } from "./faults.js";
import { ANY_KEY, NEEDED, requiring } from "./permissions.js";
import { answers } from "./silence.js";
import { asSentinel, NO_CHANNEL, warningsOf } from "./warnings.js";

/** What `/readyz` says: why the service cannot work, or else what is unwise in its set-up. */
export type Readiness = { fault: string } | { status: "ok"; warnings?: string[] };

const INTERVAL_MS = 5000;

/** Fails unless all that is needed is allowed. Returns whether the channel is too. */
const PERMISSIONS = `${requiring("ARGV")}
local channel = KEYS[1] .. 'changes'
if redis.acl_check_cmd and not redis.acl_check_cmd('SUBSCRIBE', channel) then return false end
return type(redis.pcall('PUBLISH', channel, '')) == 'number'
`;

const writeNothing = script("call('DEL', KEYS[1])");

/** Looks at Redis on each connection, every few seconds, and when asked. Logs each finding once, until it is mended. */
export class Checks {
  /** The connections of BullMQ's workers, without which a worker is not ready. */
  readonly consumers = new Set<Redis>();
  private readonly redis: Redis;
  private readonly site: Site;
  private readonly log: Log;
  private readonly timer = setInterval(() => this.run(), INTERVAL_MS).unref();
  private running?: Promise<Readiness>;
  /** Those since Redis last worked, the latest last. */
  private readonly faults = new Set<string>();
  private warnings: string[] = [];

  constructor(redis: Redis, site: Site, log: Log) {
    this.redis = redis;
    this.site = site;
    this.log = log;
    redis.on("ready", () => this.run());
    redis.on("error", (error) => this.noteFault(faultOf(error) ?? unreachable(error), error.message));
  }

  /** Never fails. */
  run(): Promise<Readiness> {
    this.running ??= this.examine().finally(() => {
      this.running = undefined;
    });
    return this.running;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private async examine(): Promise<Readiness> {
    const consuming = Promise.all([...this.consumers].map(answers));
    try {
      this.noteWorking(await this.findWarnings());
    } catch (error) {
      const failure = rootOf(error as Error);
      if (!(failure instanceof ReplyError) || isCondition(failure)) return { fault: await this.explain(failure) };
      // Some server that only resembles Redis may fail the check, and still serve.
      this.noteWorking([`Redis could not be checked: ${failure.message}`]);
    }
    if ((await consuming).includes(false)) return { fault: "A queue is not connected to Redis. Try again shortly." };
    return { status: "ok", ...(this.warnings.length > 0 && { warnings: this.warnings }) };
  }

  /** Throws what keeps the service from working. */
  private async findWarnings(): Promise<string[]> {
    const { redis, site } = this;
    const hasChannel = await redis.eval(PERMISSIONS, 1, ANY_KEY, ...NEEDED);
    await writeNothing(redis);
    const info = await readInfo(redis, "default");
    if (site.shard.isCluster || info?.cluster_enabled === "1") await site.shard.learn(redis).catch(() => {});
    const found = [await site.database.review(redis), !hasChannel && NO_CHANNEL, ...warningsOf(info)];
    return found.filter((warning) => typeof warning === "string");
  }

  /** Where the failure tells nothing, as while the connection is down, the latest fault stands. */
  private async explain(failure: Error): Promise<string> {
    const fault = faultOf(failure);
    if (fault) this.noteFault(asSentinel(await this.redis.info("sentinel").catch(() => "")) ?? fault);
    return [...this.faults].at(-1) ?? `${UNAVAILABLE}. Try again shortly.`;
  }

  private noteFault({ cause, remedy }: Fault, reason?: string): void {
    const text = `${cause}. ${remedy}.`;
    if (!this.faults.delete(text)) this.log.error({ reason }, text);
    this.faults.add(text);
  }

  private noteWorking(warnings: string[]): void {
    if (this.faults.size > 0) this.log.info("Redis is available again");
    this.faults.clear();
    for (const warning of warnings) if (!this.warnings.includes(warning)) this.log.warn(warning);
    this.warnings = warnings;
  }
}

const rootOf = (error: Error): Error => (error.cause instanceof Error ? error.cause : error);

/** The error's message names the host, and so is for the log alone. */
function unreachable({ code }: NodeJS.ErrnoException): Fault {
  return {
    cause: code ? `${UNAVAILABLE} (${code})` : UNAVAILABLE,
    remedy: "If this lasts, check REDIS_URL and the server",
  };
}
