import type { Readiness } from "./redis/checks.js";
import type { Store } from "./store.js";

const NO_LISTING =
  "The bucket denies s3:ListBucket. Without it, objects that Redis has forgotten are never found, and a missing one " +
  "looks like an outage.";

/** What `/readyz` says, of Redis and then of the bucket. Never fails. */
export async function readinessOf({ checks, bucket }: Store): Promise<Readiness> {
  const [ofRedis, fault] = await Promise.all([checks.run(), bucket?.probe()]);
  if ("fault" in ofRedis || !fault) return ofRedis;
  if (fault.isDenial) return { ...ofRedis, warnings: [...(ofRedis.warnings ?? []), NO_LISTING] };
  return { fault: `${fault.message}. ${fault.remedy}.` };
}
