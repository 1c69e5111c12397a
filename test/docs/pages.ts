import { readFileSync } from "node:fs";

/** The fenced blocks of a page. `name` is a file's, as in "```js title=allocate.mjs". */
export function blocksOf(page: string) {
  const fenced = readFileSync(page, "utf8").matchAll(/^( *)```(\w+)(?: title=(\S+))?\n(.*?)^\1```$/gms);
  return [...fenced].map(([, , language, name, text]) => ({ language, name, text }));
}
