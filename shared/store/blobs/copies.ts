/**
 * A download that is not stored as it is to be sent, such as a CSV file, is *copied* into the bucket. A job has one copy of
 * each kind, which is erased with the job, or sooner when nobody asks for it. The tenant is not charged for it.
 */
import type { Pieces } from "../../child/child.js";
import { StoreError } from "../connection.js";
import { script } from "../script.js";
import type { Store } from "../store.js";
import { ATTACHING } from "./lua.js";
import { BlobGone } from "./read.js";

/** After it was last asked for. */
const KEPT_MS = 3_600_000;

/** Returns the copy that there is, or else attaches the one that is staged. */
const copyScript = script<[outcome: "gone" | "none" | "kept", object?: string]>(`${ATTACHING}
evenWhenFull()
local id, kind, staged = ARGV[1], ARGV[2], cjson.decode(ARGV[3])
local keptUntil = math.min(now + ${KEPT_MS}, get(id, 'expiresAt') or math.huge)
if not get(id, 'tenant') or keptUntil <= now then return { 'gone' } end
local copy = objectsOf(id)[kind]
if not (copy and isStaged(id, copy)) then
  if not isStaged(id, staged) then return { 'none' } end
  copy = { object = staged.object }
  setObject(id, kind, copy)
end
eraseAt(keptUntil, copy.object)
return { 'kept', copy.object }
`);

async function keep({ redis }: Store, id: string, kind: string, staged = {}): Promise<string | undefined> {
  const [outcome, object] = await copyScript(redis, id, `copy of ${kind}`, JSON.stringify(staged));
  if (outcome === "gone") throw new BlobGone("The job has been erased.");
  return object;
}

/** The object's name. */
export function findCopy(store: Store, id: string, kind: string): Promise<string | undefined> {
  return keep(store, id, kind);
}

export async function makeCopy(store: Store, id: string, kind: string, content: Pieces): Promise<string> {
  const object = await store.inBucket?.stage([{ id, content }], ([staged]) => keep(store, id, kind, staged));
  if (!object) throw new StoreError("storage_unavailable");
  return object;
}
