/** A source is never the reason that a job is refused for its size: what is too large of it is left out. */
import { gzipSync } from "node:zlib";
import { jsonPieces } from "../../shared/json-pieces.js";
import type { Notice } from "../../shared/notices.js";
import { REQUEST_LIMITS } from "../../shared/service/submission.js";
import { isEmptySource, type Source } from "../../shared/source.js";

/** In the order in which they give way. */
const PARTS = {
  tables: "the files are not kept",
  sheet: "the table of people is not kept",
  original: "the choices that a rule has cut are not kept, so no rerun brings them back",
} as const;

export function packSource(
  source: Source | undefined,
  megabytes: number = REQUEST_LIMITS.sourceMegabytes,
): { packedSource?: Uint8Array; notices: Notice[] } {
  const notices: Notice[] = [];
  if (!source || isEmptySource(source)) return { notices };
  const kept = { ...source };
  for (const part of Object.keys(PARTS) as (keyof typeof PARTS)[]) {
    if (!kept[part]) continue;
    const packedSource = packWithin(kept, megabytes * 2 ** 20);
    if (packedSource) return { packedSource, notices };
    kept[part] = undefined;
    notices.push({ code: "not_kept", message: `source: it would pass ${megabytes} MB of JSON, so ${PARTS[part]}.` });
  }
  return { packedSource: packWithin(kept, Infinity), notices };
}

function packWithin(source: Source, mostBytes: number): Uint8Array | undefined {
  // A workbook stores a text once, however many cells show it, so even one piece could fill the heap.
  let characters = 0;
  for (const row of source.sheet?.rows ?? [])
    for (const cell of row) if (typeof cell === "string") characters += cell.length;
  if (characters > mostBytes) return undefined;

  const pieces: Buffer[] = [];
  let bytes = 0;
  try {
    for (const text of jsonPieces(source, 2)) {
      bytes += Buffer.byteLength(text);
      if (bytes > mostBytes) return undefined;
      pieces.push(Buffer.from(text));
    }
  } catch (error) {
    // One piece is longer than a string can be.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  return gzipSync(Buffer.concat(pieces), { level: 1 });
}
