/** What works, and is unwise. All is read from INFO, since hosted servers deny CONFIG. */
import { key } from "../keys.js";
import type { Info } from "../memory.js";
import { LEAST_VERSION } from "./bullmq.js";
import type { Fault } from "./faults.js";

export const NO_CHANNEL =
  "Redis denies the channel for changes, so those who wait for a job hear up to a second late. " +
  `Give the user +publish +subscribe &${key("*")} to mend that.`;

const NO_INFO =
  "Redis denies INFO, so its eviction policy and persistence are not checked, and no room is kept for the results of " +
  "accepted jobs. Give the user +info.";

export function warningsOf(info?: Info): string[] {
  if (!info) return [NO_INFO];
  const { maxmemory_policy: policy = "noeviction", redis_version: version = LEAST_VERSION } = info;
  const isOld = version.localeCompare(LEAST_VERSION, "en", { numeric: true }) < 0;
  return [
    policy !== "noeviction" &&
      `Redis evicts keys when it is full (${policy}), which loses jobs and results. Set maxmemory-policy noeviction.`,
    info.aof_enabled === "0" && "Redis keeps no append-only file, so a restart loses jobs. Set appendonly yes.",
    info.role === "slave" && "Redis is a replica, and loses what is written to it. Point REDIS_URL to the primary.",
    isOld && `Redis ${version} is older than fairmatch is made for. Upgrade it to ${LEAST_VERSION} or later.`,
  ].filter((warning) => warning !== false);
}

/** What to write instead, if this answer to INFO is a sentinel's. */
export function asSentinel(info: string): Fault | undefined {
  if (!info.includes("sentinel_masters:")) return undefined;
  const names = info.match(/(?<=^master\d+:name=)[^,]+/gm) ?? [];
  const name = names.length === 1 ? names[0] : "NAME";
  return {
    cause: "REDIS_URL points to a sentinel",
    remedy: `Write it as redis+sentinel://HOST:PORT,HOST:PORT/${name}`,
  };
}
