import { Unzip, UnzipInflate } from "fflate";
import { refusal, TABLE_LIMITS, type TableFile } from "../sheet.js";

/** Deflate expands about a thousandfold at most, so the limit is overshot by no more than 16 MB. */
const STEP_BYTES = 16_384;

/** The archive's XML parts, by path. The bytes that come out are counted, whatever sizes the archive declares. */
export function unpack({ name, bytes }: TableFile): Map<string, Uint8Array[]> {
  const { unpackedMegabytes, workbookParts } = TABLE_LIMITS;
  const tooLarge = (limit: string): Error =>
    refusal(name, `a workbook may have at most ${limit}; save large tables as CSV`, "limit_exceeded");
  const parts = new Map<string, Uint8Array[]>();
  let room = unpackedMegabytes * 2 ** 20;
  let entries = 0;
  const archive = new Unzip((entry) => {
    if (++entries > workbookParts) throw tooLarge(`${workbookParts} parts`);
    if (!/^xl\/.*\.xml(\.rels)?$/.test(entry.name)) return;
    if ((entry.originalSize ?? 0) > room) throw tooLarge(`${unpackedMegabytes} MB when unpacked`);
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      room -= chunk.length;
      if (room < 0) throw tooLarge(`${unpackedMegabytes} MB when unpacked`);
      chunks.push(chunk);
      if (isLast) parts.set(entry.name, chunks);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    archive.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  return parts;
}
