import { BucketError } from "../connection.js";
import type { Store } from "../store.js";
import { type BlobName, type Owner, objectOf } from "./blob-store.js";

/** A gzip file ends with the length of its content. */
const LENGTH_BYTES = 4;

/** Is read from its store as it is needed, as often as need be. Throws `BlobGone` once it has been erased. */
export interface OpenBlob extends AsyncIterable<Buffer> {
  /** Where it is one piece. */
  whole?: Buffer;
  first: Buffer;
  measure: () => Promise<number>;
  measureUnpacked: () => Promise<number>;
}

/** The blob has been erased, or has expired. */
export class BlobGone extends Error {
  override readonly name = "BlobGone";
}

/** Finds the blob wherever it was stored, which need not be where new ones go. */
export async function openBlob(store: Store, owner: Owner, name: BlobName): Promise<OpenBlob> {
  const gone = (): never => {
    throw new BlobGone(`The ${name === "body" ? "upload" : `job's ${name}`} has been erased.`);
  };
  if (Number(owner.expiresAt) <= Date.now()) gone();
  const blobs = objectOf(owner, name) ? store.inBucket : store.inRedis;
  if (!blobs) throw new BucketError("NotSet");
  const { count, first, piece: read, measure } = (await blobs.open(owner, name)) ?? gone();
  const whole = count === 1 ? first : undefined;
  const piece = async (index: number): Promise<Buffer> => (index === 0 ? first : ((await read(index)) ?? gone()));
  return {
    whole,
    first,
    measure: async () => (await measure()) ?? gone(),
    measureUnpacked: async () => {
      let end = await piece(count - 1);
      for (let index = count - 2; end.length < LENGTH_BYTES; index--) end = Buffer.concat([await piece(index), end]);
      return end.readUInt32LE(end.length - LENGTH_BYTES);
    },
    async *[Symbol.asyncIterator]() {
      for (let index = 0; index < count; index++) yield await piece(index);
    },
  };
}

/** All of a blob's pieces, or nothing if it is gone. */
export async function readBlob(store: Store, owner: Owner, name: BlobName): Promise<Buffer[] | undefined> {
  const pieces: Buffer[] = [];
  try {
    for await (const piece of await openBlob(store, owner, name)) pieces.push(piece);
    return pieces;
  } catch (error) {
    if (error instanceof BlobGone) return undefined;
    throw error;
  }
}
