import { isAscii, isUtf8 } from "node:buffer";

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The text of UTF-8 or UTF-16 bytes, without its byte-order mark; `undefined` if the bytes are neither. */
export function decodeUnicode(bytes: Uint8Array): string | undefined {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return bytes.length % 2 === 0 ? new TextDecoder(utf16).decode(bytes) : undefined;
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = asBuffer(bytes).subarray(marked ? 3 : 0);
  // Latin-1 is a plain copy, several times as fast as decoding.
  if (isAscii(body)) return body.toString("latin1");
  return isUtf8(body) ? body.toString("utf8") : undefined;
}

/** By the byte-order mark, or else by the zero half of the first character, which UTF-8 text never has. */
function utf16Encoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes.subarray(0, 2);
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}
