/** Instances and results travel in pieces, one at a time, so that other commands get their turn in between. */
import { reply } from "./connection.js";
import { key } from "./keys.js";
import type { Store } from "./store.js";

const PIECE_BYTES = 512 * 1024;

export function piecesOf(bytes: Uint8Array): Buffer[] {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.ceil(whole.length / PIECE_BYTES) }, (_, index) =>
    whole.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
  );
}

/** Gzipped JSON in pieces, or nothing if it has been erased or has expired. */
export async function readBlob(
  { redis }: Store,
  id: string,
  name: "instance" | "result",
): Promise<Buffer[] | undefined> {
  const readPiece = (index: number): Promise<Buffer | null> => reply(redis.hgetBuffer(key(id, name), String(index)));
  const [count, first] = await Promise.all([reply(redis.hlen(key(id, name))), readPiece(0)]);
  const pieces = [first];
  while (pieces.length < count) pieces.push(await readPiece(pieces.length));
  return pieces.every((piece) => piece !== null) ? pieces : undefined;
}
