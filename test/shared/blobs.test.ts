import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { findCopy, makeCopy } from "../../shared/store/blobs/copies.js";
import { ATTACHING } from "../../shared/store/blobs/lua.js";
import { BlobGone, openBlob } from "../../shared/store/blobs/read.js";
import { key } from "../../shared/store/keys.js";
import { script } from "../../shared/store/script.js";
import { Sweeper } from "../../shared/store/sweeper.js";
import { until } from "../support/until.js";
import { ownRedis, storeAt } from "../worker/faults/redis/support.js";
import { ownBucket } from "../worker/faults/support.js";

const ID = "job_1";
const MB = 2 ** 20;

const attachScript = script(`${ATTACHING}
local staged = cjson.decode(ARGV[1])
if not isStaged('${ID}', staged) then return false end
attach('${ID}', 'result', staged)
return { blobBytes('${ID}') }
`);
const dropScript = script(`dropBlobs('${ID}')`);
const expireScript = script(`expireBlobs('${ID}', now + 300)`);
const endScript = script(`expireBlobs('${ID}', now + 60000)`);

describe.each(["Redis", "a bucket"])("blobs in %s", (place) => {
  async function open() {
    const redis = await ownRedis();
    const bucket = place === "Redis" ? undefined : await ownBucket();
    for (const [name, value] of Object.entries(bucket?.env ?? {})) vi.stubEnv(name, value);
    const store = await storeAt(redis.url, bucket?.env);
    const attach = ([staged]: object[], riders: Buffer[]) =>
      attachScript(store.redis, JSON.stringify(staged), ...riders);
    const count = async () => (await (bucket ? bucket.keys() : redis.client.keys(key(ID, "*")))).length;
    return {
      store,
      redis,
      attach,
      write: (...content: Uint8Array[]) => store.blobs.stage([{ id: ID, content }], attach),
      read: async () => openBlob(store, { ...(await redis.client.hgetall(key(ID))), id: ID }, "result"),
      /** Once the sweeper has had its say. */
      holds: (blobs: number) =>
        until(async () => {
          const sweeper = new Sweeper(store);
          await sweeper.sweep().finally(() => sweeper.stop());
          return (await count()) === blobs;
        }),
    };
  }

  test("come back as they were written, whatever their size and however they were cut", async () => {
    const { write, read, holds } = await open();
    for (const size of [1, 512 * 1024 - 64, 512 * 1024, 2 * MB, 2 * MB + 1, 5 * MB]) {
      const bytes = randomBytes(size);
      const charged = await write(bytes.subarray(0, size / 3), bytes.subarray(size / 3));
      expect(charged).toEqual(place === "Redis" ? [size, 0] : [0, size]);
      const blob = await read();
      expect(await blob.measure()).toBe(size);
      for (const _ of [1, 2]) expect((await buffer(blob)).equals(bytes)).toBe(true);
    }
    await holds(1);
  });

  test("tell their length once gunzipped", async () => {
    const { write, read } = await open();
    for (const size of [10, 3 * MB]) {
      await write(gzipSync(randomBytes(size)));
      expect(await (await read()).measureUnpacked()).toBe(size);
    }
  });

  test("that are not attached leave nothing, and the one before stays", async () => {
    const { store, write, read, holds } = await open();
    await write(Buffer.from("before"));
    const drafts = [{ id: ID, content: [randomBytes(MB)] }];
    expect(await store.blobs.stage(drafts, async () => "declined")).toBe("declined");
    await expect(store.blobs.stage(drafts, () => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
    await holds(1);
    expect(`${(await read()).whole}`).toBe("before");
  });

  test("stay if they were attached, though the answer was lost", async () => {
    const { store, attach, read, holds } = await open();
    const lost = (staged: object[], riders: Buffer[]) =>
      attach(staged, riders).then(() => Promise.reject(new Error("lost")));
    await expect(store.blobs.stage([{ id: ID, content: [Buffer.from("kept")] }], lost)).rejects.toThrow("lost");
    await holds(1);
    expect(`${(await read()).whole}`).toBe("kept");
  });

  test("are not written by one who no longer holds the record", async () => {
    const { store, redis, attach, holds } = await open();
    await redis.client.hset(key(ID), "run", "another's");
    expect(await store.blobs.stage([{ id: ID, token: "mine", content: [randomBytes(MB)] }], attach)).toBeNull();
    await holds(0);
  });

  if (place !== "Redis") {
    test("a copy is made once, and one that has been erased is not found again when its job ends", async () => {
      const { store, redis, holds } = await open();
      await redis.client.hset(key(ID), "tenant", "a");
      const [copy, same] = await Promise.all([1, 2].map(() => makeCopy(store, ID, "csv", [randomBytes(9)])));
      expect([same, await findCopy(store, ID, "csv")]).toEqual([copy, copy]);
      await holds(1);
      await redis.client.zadd(key("erasing"), 0, copy);
      await holds(0);
      await endScript(store.redis);
      expect(await findCopy(store, ID, "csv")).toBeUndefined();
    });
  }

  test.each([
    ["dropped", dropScript],
    ["expired", expireScript],
  ])("that are %s are gone, also for one who is reading", async (_, end) => {
    const { store, write, read, holds } = await open();
    await write(randomBytes(3 * MB));
    const reading = await read();
    await end(store.redis);
    await holds(0);
    await expect(buffer(reading)).rejects.toThrow(BlobGone);
    await expect(read()).rejects.toThrow(BlobGone);
  });
});
