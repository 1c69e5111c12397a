/** Instances and results travel in pieces, one at a time, so that other commands get their turn in between. */
import { reply } from "./connection.js";
import { key } from "./keys.js";
import type { Store } from "./store.js";

/** With Redis's own header this is still within 512 KB. jemalloc would round anything more up to 640 KB. */
const PIECE_BYTES = 512 * 1024 - 64;
/** A gzip file ends with the length of its content. */
const LENGTH_BYTES = 4;

export type BlobName = "instance" | "result";

/** Gzipped JSON that is read from Redis as it is needed, as often as need be. Stored pieces may have any size. */
export interface OpenBlob extends AsyncIterable<Buffer> {
  measurePacked: () => Promise<number>;
  unpackedBytes: number;
  /** Where it is one piece. */
  whole?: Buffer;
}

/** The blob was erased, or expired, while it was being read. */
export class BlobGone extends Error {
  override readonly name = "BlobGone";
}

export function piecesOf(bytes: Uint8Array): Buffer[] {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.ceil(whole.length / PIECE_BYTES) }, (_, index) =>
    whole.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
  );
}

/** Gzipped JSON in pieces, or nothing if it has been erased or has expired. */
export async function readBlob(store: Store, id: string, name: BlobName): Promise<Buffer[] | undefined> {
  const readPiece = pieceReader(store, id, name);
  const [count, first] = await Promise.all([reply(store.redis.hlen(key(id, name))), readPiece(0)]);
  const pieces = [first];
  while (pieces.length < count) pieces.push(await readPiece(pieces.length));
  return pieces.every((piece) => piece !== null) ? pieces : undefined;
}

/** Throws `BlobGone`, now or while it is read, if it has been erased or has expired. */
export async function openBlob(store: Store, id: string, name: BlobName): Promise<OpenBlob> {
  const { redis } = store;
  const readPiece = pieceReader(store, id, name);
  const gone = (): never => {
    throw new BlobGone(`The job's ${name} has been erased.`);
  };
  const piece = async (index: number): Promise<Buffer> => (await readPiece(index)) ?? gone();
  const [count, first] = await Promise.all([reply(redis.hlen(key(id, name))), piece(0)]);
  if (count === 0) gone();
  const whole = count === 1 ? first : undefined;
  const firstBytes = first.length;
  let end = whole ?? (await piece(count - 1));
  for (let index = count - 2; end.length < LENGTH_BYTES; index--) end = Buffer.concat([await piece(index), end]);
  return {
    measurePacked: async () => {
      let bytes = firstBytes;
      for (let index = 1; index < count; index++)
        bytes += (await reply(redis.hstrlen(key(id, name), String(index)))) || gone();
      return bytes;
    },
    unpackedBytes: end.readUInt32LE(end.length - LENGTH_BYTES),
    whole,
    async *[Symbol.asyncIterator]() {
      for (let index = 0; index < count; index++) yield whole ?? (await piece(index));
    },
  };
}

function pieceReader({ redis }: Store, id: string, name: BlobName): (index: number) => Promise<Buffer | null> {
  return (index) => reply(redis.hgetBuffer(key(id, name), String(index)));
}
