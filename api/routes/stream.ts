import { buffer } from "node:stream/consumers";
import type { ApiContext } from "../context.js";

/** A caller who takes nothing for so long is dropped. */
const STALL_SECONDS = 120;
/** Progress is seen a slice at a time, so slices are small for the sake of slow lines. */
const SLICE_BYTES = 64 * 1024;

export interface Download {
  headers: Record<string, string>;
  bytes: number;
  chunks: AsyncIterable<Uint8Array>;
  /** Called once, however the download ends. */
  release?: () => unknown;
}

/**
 * Reads `chunks` only as fast as the caller takes them. If they fail, the connection is broken off short of its
 * `Content-Length`, which even HTTP/1.0 cannot take for a whole file.
 */
export async function sendStream(c: ApiContext, { headers, bytes, chunks, release }: Download): Promise<Response> {
  const outgoing = c.env?.outgoing;
  // Lambda sends an answer whole.
  if (!outgoing) return c.body(await buffer(chunks).finally(release), 200, headers);

  const { log } = c.var.services.store;
  const slices = slicesOf(chunks);
  let isOver = false;
  const end = (): void => {
    if (isOver) return;
    isOver = true;
    clearTimeout(stall);
    slices
      .return()
      .finally(release)
      .catch((error) => log.error({ error }, "a download could not be closed"));
  };
  const breakOff = (reason: string): void => {
    if (!isOver) log.warn({ tenant: c.var.tenant, reason }, "a download was broken off");
    outgoing.destroy();
    end();
  };
  const stall = setTimeout(breakOff, STALL_SECONDS * 1000, `The caller took nothing for ${STALL_SECONDS} s.`);
  outgoing.once("close", end);

  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const next = await slices.next().catch((error: Error) => breakOff(error.message));
    if (!next || isOver) return;
    stall.refresh();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  const body = new ReadableStream({ pull, cancel: end }, { highWaterMark: 0 });
  return c.body(body, 200, { ...headers, "content-length": String(bytes) });
}

async function* slicesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) yield chunk.subarray(start, start + SLICE_BYTES);
  }
}
