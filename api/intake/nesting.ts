import { InputError, issueAt } from "../../shared/errors.js";
import { REQUEST_LIMITS } from "../../shared/service/submission.js";

/** Refuses JSON that nests too deeply, before a parser spends memory on it. */
export function refuseDeepNesting(bytes: Uint8Array, source: string): void {
  const units = codeUnits(bytes);
  let depth = 0;
  for (let i = 0; i < units.length; i++) {
    const unit = units[i];
    if (unit === 0x22) {
      for (i++; i < units.length && units[i] !== 0x22; i++) if (units[i] === 0x5c) i++;
    } else if (unit === 0x5d || unit === 0x7d) {
      depth--;
    } else if ((unit === 0x5b || unit === 0x7b) && ++depth > REQUEST_LIMITS.nesting) {
      const message = `${source} may nest lists and objects at most ${REQUEST_LIMITS.nesting} deep`;
      throw new InputError("limit_exceeded", [issueAt([], message)]);
    }
  }
}

/** JSON begins with an ASCII character, so its first two bytes tell UTF-16, and which way round, from UTF-8. */
function codeUnits(bytes: Uint8Array): Uint8Array | Uint16Array {
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  if (!bigEndian && bytes[0] !== 0xff && bytes[1] !== 0) return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Uint16Array(bytes.length >> 1).map((_, i) => view.getUint16(2 * i, !bigEndian));
}
