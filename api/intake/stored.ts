/** A task on a stored job gets that job's blobs, still packed, and then the request's body, all as one run of bytes. */
import type { Instance } from "../../shared/instance/schema.js";
import type { Result } from "../../shared/result.js";
import { unpack } from "../../shared/service/packing.js";
import type { Source } from "../../shared/source.js";

interface Parts {
  instance: Instance;
  source: Source;
  result: Result;
}

export type Part = keyof Parts;

export interface StoredTask {
  /** The blobs that come first, in order, each with its length. */
  parts: [name: Part, bytes: number][];
}

/** It has those parts that were asked for, and that the job has. */
export function unpackStored({ parts }: StoredTask, bytes: Uint8Array): Partial<Parts> & { body: Uint8Array } {
  let end = 0;
  const unpacked = parts.map(([name, length]) => {
    end += length;
    return [name, unpack(bytes.subarray(end - length, end))];
  });
  return { ...Object.fromEntries(unpacked), body: bytes.subarray(end) };
}
