/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";

export type Attributes = Record<string, string | undefined>;

interface Handlers {
  /** Attributes are read on demand, and their entities are not yet decoded. */
  open: (name: string, attributes: () => Attributes) => void;
  /** `text` is what stood since the last start tag. */
  close?: (name: string, text: string) => void;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The parser's own decoder garbles characters past U+FFFF. */
function decode(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[0-9A-Fa-f]+));/g, (_, name, code) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Visits each element by its name without the namespace prefix. Throws if the XML is malformed. */
export function walk(xml: string, { open, close }: Handlers): void {
  let text = "";
  new Parser()
    .on("openTag", (name, attributes) => {
      text = "";
      open(localName(name), attributes);
    })
    .on("text", (value) => {
      text += decode(value);
    })
    .on("cdata", (value) => {
      text += value;
    })
    .on("closeTag", (name) => close?.(localName(name), text))
    .parse(xml);
}

/** The attributes of each element of a name, decoded and without their prefixes. */
export function elements(xml: string, wanted: string, within?: string): Attributes[] {
  const found: Attributes[] = [];
  let isWithin = within === undefined;
  walk(xml, {
    open: (name, attributes) => {
      if (name === within) isWithin = true;
      if (name !== wanted || !isWithin) return;
      const entries = Object.entries(attributes()).map(([key, value = ""]) => [localName(key), decode(value)]);
      found.push(Object.fromEntries(entries));
    },
    close: (name) => {
      if (name === within) isWithin = false;
    },
  });
  return found;
}
