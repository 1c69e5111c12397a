import type { Redis } from "ioredis";
import type { Pieces } from "../../child/child.js";
import { reply } from "../connection.js";
import { key } from "../keys.js";
import { script } from "../script.js";
import type { BlobName, BlobStore, Commit, Draft, Owner, Pieced, Staged } from "./blob-store.js";
import { MAY_WRITE } from "./lua.js";

/** With Redis's own header this is still within 512 KB. jemalloc would round anything more up to 640 KB. */
const PIECE_BYTES = 512 * 1024 - 64;
const RIDERS = { bytes: 16 * 1024, most: 32 };
/** Pieces whose writer dies before they are attached are gone after this long. */
const STAGING_MS = 600_000;

const stageScript = script<1 | null>(`${MAY_WRITE}
local id, token, slot, index, piece = unpack(ARGV)
if not mayWrite(id, token) then return false end
-- First, so that a full Redis refuses the piece.
call('HSET', key(id, slot), index, piece)
call('PEXPIRE', key(id, slot), ${STAGING_MS})
return 1
`);

const unstageScript = script(`${MAY_WRITE}
for index = 1, #ARGV, 3 do
  if mayWrite(ARGV[index], ARGV[index + 1]) then call('UNLINK', key(ARGV[index], ARGV[index + 2])) end
end
`);

const slotOf = ({ slot }: Draft): string => (slot ? `staged:${slot}` : "staged");

/** A blob is a hash of numbered pieces. */
export class BlobsInRedis implements BlobStore {
  readonly place = "inRedis";
  private readonly redis: Redis;

  constructor(redis: Redis) {
    this.redis = redis;
  }

  async stage<Value>(drafts: Draft[], commit: Commit<Value>): Promise<Value> {
    const staged: Staged[] = [];
    const riders: Buffer[] = [];
    try {
      for (const draft of drafts) staged.push(await this.write(draft, riders));
      return await commit(staged, riders);
    } finally {
      // Redis takes it before this process's next command, so there is no need to wait for it.
      const owners = drafts.flatMap((draft) => [draft.id, draft.token ?? "", slotOf(draft)]);
      if (riders.length < drafts.length) unstageScript(this.redis, ...owners).catch(() => {});
    }
  }

  async open({ id }: Owner, name: BlobName): Promise<Pieced | undefined> {
    const { redis } = this;
    const blob = key(id, name);
    const piece = async (index: number): Promise<Buffer | undefined> =>
      (await reply(redis.hgetBuffer(blob, String(index)))) ?? undefined;
    const [count, first] = await Promise.all([reply(redis.hlen(blob)), piece(0)]);
    if (count === 0 || !first) return undefined;
    const measure = async (): Promise<number | undefined> => {
      const rest = Array.from({ length: count - 1 }, (_, index) => reply(redis.hstrlen(blob, String(index + 1))));
      const lengths = await Promise.all(rest);
      return lengths.includes(0) ? undefined : lengths.reduce((sum, length) => sum + length, first.length);
    };
    return { count, first, piece, measure };
  }

  private async write(draft: Draft, riders: Buffer[]): Promise<Staged> {
    const { id, token = "", content } = draft;
    const slot = slotOf(draft);
    let pieces = 0;
    for await (const piece of piecesOf(content)) {
      // A first piece that is so short is also the last.
      const rides = pieces === 0 && piece.length <= RIDERS.bytes && riders.length < RIDERS.most;
      if (rides) return { rider: riders.unshift(piece) - 1 };
      if (!(await stageScript(this.redis, id, token, slot, pieces++, piece))) return {};
    }
    return { pieces, slot };
  }
}

async function* piecesOf(content: Pieces): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of content) {
    rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (; rest.length >= PIECE_BYTES; rest = rest.subarray(PIECE_BYTES)) yield rest.subarray(0, PIECE_BYTES);
  }
  if (rest.length > 0) yield rest;
}
