import { isObject } from "./instance/unchecked.js";

const ROWS_PER_PIECE = 10_000;

/** JSON in pieces, with long lists cut up: the whole may be longer than a string can be. Objects are opened `depth` deep. */
export function* jsonPieces(value: object, depth = 1): Generator<string> {
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  let pending = "{";
  for (const [index, [key, field]] of fields.entries()) {
    pending += `${index > 0 ? "," : ""}${JSON.stringify(key)}:`;
    if (depth > 1 && isObject(field)) {
      yield pending;
      yield* jsonPieces(field, depth - 1);
      pending = "";
    } else if (Array.isArray(field) && field.length > ROWS_PER_PIECE) {
      for (let start = 0; start < field.length; start += ROWS_PER_PIECE) {
        const rows = JSON.stringify(field.slice(start, start + ROWS_PER_PIECE)).slice(1, -1);
        yield `${pending}${start === 0 ? "[" : ","}${rows}`;
        pending = "";
      }
      pending = "]";
    } else pending += JSON.stringify(field);
  }
  yield `${pending}}`;
}
