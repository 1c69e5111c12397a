import { randomUUID } from "node:crypto";
import {
  CreateBucketCommand,
  DeleteBucketCommand,
  DeleteObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from "@aws-sdk/client-s3";
import { quietly } from "../../shared/store/aws/sdk.js";
import { type Env, NO_AWS_SEARCH } from "./processes.js";
import { startCeph } from "./s3/ceph.js";
import { startRelay } from "./s3/relay.js";

const REGION = "us-east-1";

/** The developer's own server, or the one that a run of vitest shares. Elsewhere, one is started for the bucket. */
async function findServer(): Promise<{ url: string; stop?: () => Promise<void> }> {
  const { FAIRMATCH_TEST_S3: own, FAIRMATCH_TEST_S3_DESK: desk } = process.env;
  if (own) {
    if (/^http:\/\/[^:/]+:[^/]+@[^/]+\/?$/.test(own)) return { url: own };
    throw new Error("FAIRMATCH_TEST_S3 must look like http://KEY:SECRET@127.0.0.1:PORT.");
  }
  if (!desk) return startCeph();
  const answer = await fetch(desk);
  if (!answer.ok) throw new Error(await answer.text());
  return { url: await answer.text() };
}

/** A new, empty bucket. `env` leads there through a relay that can be made to fail; `client` and `keys` pass it by. */
export async function startBucket() {
  const server = await findServer();
  const url = new URL(server.url);
  const [accessKeyId, secretAccessKey] = [url.username, url.password].map(decodeURIComponent);
  const credentials = { accessKeyId, secretAccessKey };
  const client = quietly(
    () => new S3Client({ endpoint: url.origin, region: REGION, forcePathStyle: true, credentials }),
  );
  const name = `fairmatch-${randomUUID()}`;
  await client.send(new CreateBucketCommand({ Bucket: name }));
  const { url: relayUrl, ...faults } = await startRelay(url);
  const env: Env = {
    ...NO_AWS_SEARCH,
    FAIRMATCH_S3_URL: `${relayUrl}/${name}/some/prefix`,
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_REGION: REGION,
  };

  const keys = async () => {
    const found: string[] = [];
    for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket: name })) {
      found.push(...Contents.map(({ Key }) => Key as string));
    }
    return found;
  };
  const stop = async () => {
    await faults.away();
    for (const Key of await keys()) await client.send(new DeleteObjectCommand({ Bucket: name, Key }));
    // A PUT that was still on its way may have filled it again.
    await client.send(new DeleteBucketCommand({ Bucket: name })).catch(() => {});
    client.destroy();
    await server.stop?.();
  };
  return { ...faults, env, client, name, keys, stop };
}

export type TestBucket = Awaited<ReturnType<typeof startBucket>>;
