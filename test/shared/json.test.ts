import { expect, test } from "vitest";
import { parseJson } from "../../shared/json.js";

const text = '{"id":"Zoë 😀"}';

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16BE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["UTF-16LE", Buffer.from(text, "utf16le")],
  ["UTF-16BE", Buffer.from(text, "utf16le").swap16()],
  ["a view into a larger buffer", Buffer.from(`xx${text}xx`).subarray(2, -2)],
])("reads %s", (_, bytes) => {
  expect(parseJson(bytes, "a.json")).toEqual({ id: "Zoë 😀" });
});

test.each([
  ["", "line 1, column 1: not valid JSON: it is empty"],
  ['{"a": [1,\n', "line 2, column 1: not valid JSON: it ends too early"],
  ['{"a": 1,\n }', "line 2, column 2: not valid JSON: expected double-quoted property name"],
  ['{"a": [[1],\n]}', 'line 2, column 1: not valid JSON: unexpected "]"'],
  [`{"a": [${"[1],\n".repeat(30)}],\n"b": "${"x".repeat(30)}"}`, 'line 31, column 1: not valid JSON: unexpected "]"'],
  ["{} {}", "line 1, column 4: not valid JSON: unexpected non-whitespace character"],
])("locates the fault in %j", (source, message) => {
  expect(() => parseJson(Buffer.from(source), "a.json")).toThrow(`a.json, ${message}`);
});

test("refuses a code page rather than garble ids", () => {
  expect(() => parseJson(Buffer.from('{\n"id":"Zoë"}', "latin1"), "a.json")).toThrow(/line 2, column 9.*UTF-8/);
});
