import { once } from "node:events";
import { type IncomingMessage, type RequestOptions, request } from "node:http";

export const FAST_CLOCK = { NODE_OPTIONS: `--import=${new URL("fast-clock.mjs", import.meta.url)}` };

/** A request on a connection of its own, which is yet to be ended. */
export function begin(url: string, options: RequestOptions = {}) {
  const sending = request(url, { agent: false, ...options }).on("error", () => {});
  const answer = once(sending, "response").then(([response]) => response as IncomingMessage);
  answer.catch(() => {});
  return { sending, answer };
}

/** A response whose body nobody has read yet. */
export function unread(url: string, options?: RequestOptions) {
  const { sending, answer } = begin(url, options);
  sending.end();
  return answer;
}

export const numbered = <Item>(length: number, make: (index: number) => Item) =>
  Array.from({ length }, (_, index) => make(index));

/** So many different names of one length. */
export const namesOf = (count: number, length: number, filler = "x") =>
  numbered(count, (index) => String(index).padEnd(length, filler));

export const withIds = (ids: string[], more = {}) => ids.map((id) => ({ id, ...more }));
