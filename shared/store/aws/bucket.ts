/** The few things that we ask of S3, each within a time. Names are those under the prefix. */
import { setMaxListeners } from "node:events";
import { buffer } from "node:stream/consumers";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { type BucketAddress, parseBucketUrl } from "../../service/bucket-url.js";
import type { Log } from "../../service/log.js";
import { BucketError } from "../connection.js";
import { quietly, reasonOf, regionInEnvironment, within } from "./sdk.js";

/** For any call, and for each byte that it carries (256 KB a second). */
const PATIENCE = { ms: 8000, msPerByte: 1000 / 2 ** 18, silentMs: 30_000 };
/** What servers that have no regions expect. */
const USUAL_REGION = "us-east-1";
const PROBE_MS = 1000;
/** So many that no tenant waits for another's. */
const SOCKETS = { maxSockets: 1000 };

/** The headers that a download is to come with. */
export type FileHeaders = Partial<Record<"content-type" | "content-encoding" | "content-disposition", string>>;

export interface Part {
  bytes: Buffer;
  /** Of the whole object. */
  size: number;
  version?: string;
}

interface Site extends BucketAddress {
  client: S3Client;
}

export async function openBucket(url: string, publicUrl: string | undefined, log: Log): Promise<Bucket> {
  const own = await siteOf(url);
  return new Bucket(own, publicUrl ? { ...(await siteOf(publicUrl)), prefix: own.prefix } : own, log);
}

async function siteOf(url: string): Promise<Site> {
  const address = parseBucketUrl(url);
  const { AWS_ENDPOINT_URL, AWS_ENDPOINT_URL_S3 } = process.env;
  const region =
    address.region ??
    regionInEnvironment() ??
    (await quietly(() => new S3Client())
      .config.region()
      .catch(() => USUAL_REGION));
  const client = quietly(
    () =>
      new S3Client({
        region,
        endpoint: address.endpoint,
        forcePathStyle: Boolean(address.endpoint || AWS_ENDPOINT_URL || AWS_ENDPOINT_URL_S3),
        // Many servers know none of the newer checksums. The signature covers the body, and gzip has a sum of its own.
        requestChecksumCalculation: "WHEN_REQUIRED",
        responseChecksumValidation: "WHEN_REQUIRED",
        expectContinueHeader: false,
        requestHandler: { socketTimeout: PATIENCE.silentMs, httpAgent: SOCKETS, httpsAgent: SOCKETS },
      }),
  );
  return { ...address, client };
}

/** Each call that reaches the server may throw a `BucketError`. */
export class Bucket {
  private readonly own: Site;
  private readonly forCallers: Site;
  private readonly log: Log;
  private readonly closing = new AbortController();
  /** By the kind of call, until one succeeds. Each is logged once. */
  private readonly faults = new Map<string, string>();
  private probed?: { fault: Promise<BucketError | undefined>; until: number };

  constructor(own: Site, forCallers: Site, log: Log) {
    this.own = own;
    this.forCallers = forCallers;
    this.log = log;
    setMaxListeners(0, this.closing.signal);
  }

  async put(name: string, Body: Uint8Array): Promise<void> {
    const command = new PutObjectCommand({ ...locate(this.own, name), Body });
    await this.call("write", Body.length, (abortSignal) => this.own.client.send(command, { abortSignal }));
  }

  /** Up to `length` bytes, or nothing if the object is gone, or is no longer that `version`. */
  read(name: string, start: number, length: number, version?: string): Promise<Part | undefined> {
    const Range = `bytes=${start}-${start + length - 1}`;
    const command = new GetObjectCommand({ ...locate(this.own, name), Range });
    return this.call("read", length, async (abortSignal) => {
      const answer = await this.own.client.send(command, { abortSignal }).catch(unlessAbsent);
      if (!answer) return undefined;
      const bytes = await buffer(answer.Body as AsyncIterable<Uint8Array>);
      const size = Number(answer.ContentRange?.split("/")[1] ?? bytes.length);
      return version === undefined || version === answer.ETag ? { bytes, size, version: answer.ETag } : undefined;
    });
  }

  async remove(name: string, signal?: AbortSignal): Promise<void> {
    const command = new DeleteObjectCommand(locate(this.own, name));
    await this.call(
      "delete",
      0,
      (abortSignal) => this.own.client.send(command, { abortSignal }).catch(unlessAbsent),
      signal,
    );
  }

  /** The first so many names in a folder, in order, that come `after` one. */
  async list(folder: string, most: number, after?: string, signal?: AbortSignal): Promise<string[]> {
    const { client, name: Bucket, prefix } = this.own;
    const StartAfter = after ? prefix + after : undefined;
    const command = new ListObjectsV2Command({ Bucket, Prefix: `${prefix}${folder}/`, MaxKeys: most, StartAfter });
    const { Contents = [] } = await this.call(
      "list",
      0,
      (abortSignal) => client.send(command, { abortSignal }),
      signal,
    );
    return Contents.map(({ Key = "" }) => Key.slice(prefix.length));
  }

  /** Why the bucket cannot be listed, if it cannot. It is asked once a second at most, since anyone may ask us. */
  probe(): Promise<BucketError | undefined> {
    if (this.probed && performance.now() < this.probed.until) return this.probed.fault;
    const fault = this.list("none", 1).then(
      () => undefined,
      (error: BucketError) => error,
    );
    const probed = { fault, until: Infinity };
    void fault.then(() => Object.assign(probed, { until: performance.now() + PROBE_MS }));
    this.probed = probed;
    return fault;
  }

  /** A URL to which exactly so many bytes may be PUT. */
  linkToWrite(name: string, bytes: number, expiresIn: number): Promise<string> {
    const command = new PutObjectCommand({ ...locate(this.forCallers, name), ContentLength: bytes });
    const options = { expiresIn, signableHeaders: new Set(["content-length"]) };
    return this.call("sign", 0, () => getSignedUrl(this.forCallers.client, command, options));
  }

  linkToRead(name: string, headers: FileHeaders, expiresIn: number): Promise<string> {
    const command = new GetObjectCommand({
      ...locate(this.forCallers, name),
      ResponseContentType: headers["content-type"],
      ResponseContentEncoding: headers["content-encoding"],
      ResponseContentDisposition: headers["content-disposition"],
      ResponseCacheControl: "no-store",
    });
    return this.call("sign", 0, () => getSignedUrl(this.forCallers.client, command, { expiresIn }));
  }

  /** Of the links. */
  async origin(): Promise<string> {
    return new URL(await this.linkToRead("any", {}, 1)).origin;
  }

  /** Ends the calls under way, and fails all later ones. */
  close(): void {
    this.closing.abort();
    for (const { client } of [this.own, this.forCallers]) client.destroy();
  }

  private async call<Value>(
    kind: string,
    bytes: number,
    send: (signal: AbortSignal) => Promise<Value>,
    signal?: AbortSignal,
  ): Promise<Value> {
    const { faults, log, closing } = this;
    try {
      const value = await within(PATIENCE.ms + bytes * PATIENCE.msPerByte, [closing.signal, signal], send);
      if (faults.delete(kind)) log.info({ call: kind }, "the bucket is available again");
      return value;
    } catch (cause) {
      const error = new BucketError(reasonOf(cause), cause);
      if (!closing.signal.aborted && !signal?.aborted && faults.get(kind) !== error.reason) {
        faults.set(kind, error.reason);
        log.error({ call: kind }, `${error.message}. ${error.remedy}.`);
      }
      throw error;
    }
  }
}

function locate({ name, prefix }: Site, object: string): { Bucket: string; Key: string } {
  return { Bucket: name, Key: prefix + object };
}

function unlessAbsent(error: Error): undefined {
  if (error.name !== "NoSuchKey") throw error;
}
