import { constants } from "node:buffer";
import { InputError } from "./errors.js";
import { asBuffer, decodeUnicode } from "./unicode.js";

/** Parses JSON in UTF-8 or UTF-16, with or without a byte-order mark. `source` names the input in an error. */
export function parseJson(bytes: Uint8Array, source: string): unknown {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    const message = `at most ${constants.MAX_STRING_LENGTH} bytes of JSON are allowed`;
    throw new InputError("limit_exceeded", [{ path: source, message, value: bytes.length }]);
  }
  const text = decodeUnicode(bytes);
  if (text === undefined) {
    const damaged = asBuffer(bytes).toString("utf8");
    throw malformed(source, damaged, damaged.indexOf("\uFFFD"), "the text is not Unicode; save it as UTF-8");
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const { position, cause } = locate(text, (error as Error).message);
    throw malformed(source, text, position, cause);
  }
}

/** V8 gives either a position, or the unexpected character with some of the text around it. */
function locate(text: string, message: string): { position: number; cause: string } {
  const quoted = /^Unexpected token '(.)', (?:\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message);
  if (quoted) {
    const [, token, excerpt] = quoted;
    const start = Math.max(0, text.indexOf(excerpt));
    let position = text.indexOf(token, start);
    while (position >= 0 && position < start + excerpt.length && !hasUnexpectedToken(text.slice(0, position + 1))) {
      position = text.indexOf(token, position + 1);
    }
    return { position, cause: `unexpected ${JSON.stringify(token)}` };
  }
  const placed = /^(.)(.*?)(?: in JSON)? at position (\d+)/.exec(message);
  if (placed) return { position: Number(placed[3]), cause: placed[1].toLowerCase() + placed[2] };
  if (!message.startsWith("Unexpected end")) return { position: 0, cause: "expected an object" };
  return { position: text.length, cause: text.trim() === "" ? "it is empty" : "it ends too early" };
}

function hasUnexpectedToken(prefix: string): boolean {
  try {
    JSON.parse(prefix);
    return false;
  } catch (error) {
    return (error as Error).message.startsWith("Unexpected token");
  }
}

function malformed(source: string, text: string, position: number, cause: string): InputError {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < position; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  const path = `${source}, line ${line}, column ${Math.max(position - lineStart, 0) + 1}`;
  return new InputError("malformed_json", [{ path, message: `not valid JSON: ${cause}` }]);
}
