/**
 * A blob is an object, named `<folder>/<id>/<random>` and never written twice. Its erasure is arranged in Redis before it
 * is written, and put off for as long as its writer lives; attaching it calls that off. So no death leaves one behind.
 */
import { randomBytes } from "node:crypto";
import type { Redis } from "ioredis";
import type { Pieces } from "../../child/child.js";
import type { Settings } from "../../service/settings.js";
import type { Bucket } from "../aws/bucket.js";
import { script } from "../script.js";
import {
  type BlobName,
  type BlobStore,
  type Commit,
  type Draft,
  type Owner,
  objectOf,
  type Pieced,
  type Staged,
} from "./blob-store.js";
import { eraseSoon, severalAtOnce } from "./erasure.js";
import { MAY_WRITE } from "./lua.js";

const PIECE_BYTES = 2 * 2 ** 20;
/** How long a writer may be silent before its objects are erased. */
const SILENCE = { leases: 2, leastSeconds: 5 };

/** For scripts that name an object. The folder is this Redis's own, so that no other takes its objects for strays. */
export const NAMING = `
local function nameObject(id, random)
  call('SET', key('folder'), random, 'NX')
  return call('GET', key('folder')) .. '/' .. id .. '/' .. random
end
`;

export const randomName = (): string => randomBytes(12).toString("hex");

const reserveScript = script<(string | null)[]>(`${MAY_WRITE}${NAMING}
evenWhenFull()
local objects = {}
for index, draft in ipairs(cjson.decode(ARGV[3])) do
  objects[index] = mayWrite(draft.id, draft.token) and nameObject(draft.id, ARGV[2] .. draft.slot)
  if objects[index] then eraseAt(now + ARGV[1], objects[index]) end
end
return objects
`);

const renewScript = script(`
evenWhenFull()
for index = 2, #ARGV do
  local object = ARGV[index]
  if (erasureOf(object) or 0) > now and not isAttached(object) then eraseAt(now + ARGV[1], object) end
end
`);

const abandonScript = script<string[]>(`
evenWhenFull()
for _, object in ipairs(ARGV) do
  if not isAttached(object) then
    eraseAt(0, object)
    table.insert(dropped, object)
  end
end
return dropped
`);

export class BlobsInBucket implements BlobStore {
  readonly place = "inBucket";
  private readonly redis: Redis;
  private readonly bucket: Bucket;
  private readonly silenceMs: number;

  constructor(redis: Redis, bucket: Bucket, settings: Settings) {
    this.redis = redis;
    this.bucket = bucket;
    this.silenceMs = Math.round(
      1000 * Math.max(SILENCE.leastSeconds, SILENCE.leases * settings.FAIRMATCH_LEASE_SECONDS),
    );
  }

  async stage<Value>(drafts: Draft[], commit: Commit<Value>): Promise<Value> {
    const { redis, bucket, silenceMs } = this;
    const owners = JSON.stringify(
      drafts.map(({ id, token = "", slot }) => ({ id, token, slot: slot ? `-${slot}` : "" })),
    );
    const objects = await reserveScript(redis, silenceMs, randomName(), owners);
    const reserved = objects.filter((object) => object !== null);
    const renewal = setInterval(() => renewScript(redis, silenceMs, ...reserved).catch(() => {}), silenceMs / 4);
    const staged: Staged[] = drafts.map(() => ({}));
    // A write that has failed may yet land, so its object is left to be erased when its time is up.
    const written: string[] = [];
    try {
      await severalAtOnce([...objects.entries()], async ([index, object]) => {
        if (!object) return;
        const bytes = await wholeOf(drafts[index].content);
        await bucket.put(object, bytes);
        written.push(object);
        staged[index] = { object, bytes: bytes.length };
      });
      return await commit(staged, []);
    } finally {
      clearInterval(renewal);
      if (written.length > 0)
        await eraseSoon({ redis, bucket }, await abandonScript(redis, ...written).catch(() => []));
    }
  }

  async open(owner: Owner, name: BlobName): Promise<Pieced | undefined> {
    const object = objectOf(owner, name);
    const head = object && (await this.bucket.read(object, 0, PIECE_BYTES));
    if (!head) return undefined;
    return {
      // A server that knows no ranges has sent it all.
      count: head.bytes.length >= head.size ? 1 : Math.ceil(head.size / PIECE_BYTES),
      first: head.bytes,
      piece: async (index) => (await this.bucket.read(object, index * PIECE_BYTES, PIECE_BYTES, head.version))?.bytes,
      measure: async () => head.size,
    };
  }
}

async function wholeOf(content: Pieces): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of content) pieces.push(piece);
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}
