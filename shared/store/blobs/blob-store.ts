/**
 * A *blob* is bytes that belong to a record: a job's instance, source or result as gzipped JSON, or an upload's body. It is first
 * *staged* where nothing reads it. Then the script that changes the record attaches it, so a record has a whole one or none.
 */
import type { Pieces } from "../../child/child.js";

export type BlobName = "instance" | "source" | "result" | "body";

/** What a record says of its blobs. */
export interface Owner {
  id: string;
  /** JSON: those that are in the bucket, by name. All others are in Redis. */
  objects?: string;
  expiresAt?: string;
}

export interface Draft {
  /** Of the record, which need not exist yet. */
  id: string;
  /** The record's `run`, if it has one. Nothing is written once that has changed. */
  token?: string;
  /** Tells it from another draft of the same record. */
  slot?: string;
  content: Pieces;
}

/** For a script, as JSON. `rider` counts back from its last argument. No script attaches one that is empty. */
export type Staged =
  { pieces: number; slot: string } | { rider: number } | { object: string; bytes: number } | Record<string, never>;

/** Runs the script that may attach them. `riders` are small blobs, which save a round trip as its last arguments. */
export type Commit<Value> = (staged: Staged[], riders: Buffer[]) => Promise<Value>;

/** What something stored is charged as, in bytes. */
export interface Size {
  inRedis: number;
  inBucket: number;
}

/** A blob travels in pieces, one at a time, so that memory is bounded and other commands get their turn in between. */
export interface Pieced {
  count: number;
  first: Buffer;
  /** Nothing, once the blob is gone. */
  piece: (index: number) => Promise<Buffer | undefined>;
  measure: () => Promise<number | undefined>;
}

export interface BlobStore {
  readonly place: keyof Size;
  /** Stages the drafts for as long as `commit` takes. What that does not attach is erased, also if this process dies. */
  stage<Value>(drafts: Draft[], commit: Commit<Value>): Promise<Value>;
  /** Nothing, if the blob has been erased or has expired. */
  open(owner: Owner, name: BlobName): Promise<Pieced | undefined>;
}

export function objectOf({ objects = "{}" }: Owner, name: string): string | undefined {
  return JSON.parse(objects)[name]?.object;
}
