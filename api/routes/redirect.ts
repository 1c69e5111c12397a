/** A download that is too large for the API's host comes straight from the bucket. */
import type { Pieces } from "../../shared/child/child.js";
import type { FileHeaders } from "../../shared/store/aws/bucket.js";
import { findCopy, makeCopy } from "../../shared/store/blobs/copies.js";
import type { ApiContext } from "../context.js";

/** For the download to begin. */
const LINK_SECONDS = 300;

export interface Redirector {
  /** The most that the host sends itself. */
  largestBytes: number;
  toObject: (object: string) => Promise<Response>;
  /** To the copy, if there is one already. */
  toEarlierCopy: () => Promise<Response | undefined>;
  toNewCopy: (content: Pieces) => Promise<Response>;
}

/** Nothing, where the host streams or there is no bucket. `kind` tells the job's downloads apart. */
export function redirectorFor(c: ApiContext, id: string, kind: string, headers: FileHeaders): Redirector | undefined {
  const { store } = c.var.services;
  const { bucket } = store;
  const largestBytes = c.env?.largestBodyBytes;
  if (!bucket || largestBytes === undefined) return undefined;
  const toObject = async (object: string): Promise<Response> =>
    c.redirect(await bucket.linkToRead(object, headers, LINK_SECONDS), 303);
  return {
    largestBytes,
    toObject,
    toEarlierCopy: async () => {
      const copy = await findCopy(store, id, kind);
      return copy ? toObject(copy) : undefined;
    },
    toNewCopy: async (content) => toObject(await makeCopy(store, id, kind, content)),
  };
}
