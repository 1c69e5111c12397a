/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";

export type Attributes = Record<string, string | undefined>;

interface Handlers {
  /** Attributes are read on demand, and their entities are not yet decoded. */
  open: (name: string, attributes: () => Attributes) => void;
  /** `text` is what stood since the last start tag. */
  close?: (name: string, text: string) => void;
  /** Each piece of text as it comes, for elements that mix text with other elements. */
  piece?: (text: string) => void;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The parser's own decoder garbles characters past U+FFFF. */
function decode(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[0-9A-Fa-f]+));/g, (_, name, code) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Visits each element by its name without the namespace prefix. Throws if the XML is malformed. */
export function walk(xml: string, { open, close, piece }: Handlers): void {
  let text = "";
  const add = (value: string): void => {
    text += value;
    piece?.(value);
  };
  new Parser()
    .on("openTag", (name, attributes) => {
      text = "";
      open(localName(name), attributes);
    })
    .on("text", (value) => add(decode(value)))
    .on("cdata", add)
    .on("closeTag", (name) => close?.(localName(name), text))
    .parse(xml);
}

/** Attributes with their entities decoded, and without their prefixes. */
export function decoded(attributes: Attributes): Attributes {
  const plain: Attributes = Object.create(null);
  for (const key in attributes) plain[localName(key)] = decode(attributes[key] ?? "");
  return plain;
}

/** The `decoded` attributes of each element of a name. */
export function elements(xml: string, wanted: string, within?: string): Attributes[] {
  const found: Attributes[] = [];
  let isWithin = within === undefined;
  walk(xml, {
    open: (name, attributes) => {
      if (name === within) isWithin = true;
      if (name !== wanted || !isWithin) return;
      found.push(decoded(attributes()));
    },
    close: (name) => {
      if (name === within) isWithin = false;
    },
  });
  return found;
}
