import { Unzip, UnzipInflate } from "fflate";
import { decodeUnicode } from "../../../unicode.js";
import { refusal, TABLE_LIMITS, type TableFile } from "../../sheet.js";

/** Deflate expands about a thousandfold at most, so the limit is overshot by no more than 16 MB. */
const STEP_BYTES = 16_384;

/** Some programs write paths with backslashes or a leading slash, and link to them in another letter case. */
const keyOf = (path: string): string =>
  path
    .replaceAll("\\", "/")
    .replace(/^\.?\//, "")
    .toLowerCase();

/** A workbook's XML parts, by path. */
export class Archive {
  private readonly parts: Map<string, Uint8Array[]>;

  constructor(file: TableFile) {
    this.parts = unpack(file);
  }

  has(path: string): boolean {
    return this.parts.has(keyOf(path));
  }

  /** Each part is given out once, so that many sheets cannot point at one large part. */
  take(path: string): string {
    const chunks = this.parts.get(keyOf(path));
    if (!chunks) throw new Error("a part is missing");
    this.parts.delete(keyOf(path));
    const xml = decodeUnicode(Buffer.concat(chunks));
    if (xml === undefined) throw new Error("a part is not Unicode");
    return xml;
  }
}

/** The bytes that come out are counted, whatever sizes the archive declares. */
function unpack({ name, bytes }: TableFile): Map<string, Uint8Array[]> {
  const { unpackedMegabytes, workbookParts } = TABLE_LIMITS;
  const tooLarge = (limit: string): Error =>
    refusal(name, `a workbook may have at most ${limit}; save large tables as CSV`, "limit_exceeded");
  const parts = new Map<string, Uint8Array[]>();
  let room = unpackedMegabytes * 2 ** 20;
  let entries = 0;
  const archive = new Unzip((entry) => {
    if (++entries > workbookParts) throw tooLarge(`${workbookParts} parts`);
    if (!/\.(xml|rels)$/i.test(entry.name)) return;
    if ((entry.originalSize ?? 0) > room) throw tooLarge(`${unpackedMegabytes} MB when unpacked`);
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      room -= chunk.length;
      if (room < 0) throw tooLarge(`${unpackedMegabytes} MB when unpacked`);
      chunks.push(chunk);
      if (isLast) parts.set(keyOf(entry.name), chunks);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    archive.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  return parts;
}
