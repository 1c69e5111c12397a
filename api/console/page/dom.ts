export type Child = Node | string | false | undefined;

type Tags = HTMLElementTagNameMap;

/** An element. Strings become text nodes, so users' text stays text. */
export function h<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const element = document.createElement(tag);
  fill(element, ...children);
  return Object.assign(element, properties);
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** As `fill`, moving the keyboard's focus to the element that has the id of the one that had it. */
export function refill(element: Element, ...children: Child[]): void {
  const focused = document.activeElement?.id;
  fill(element, ...children);
  if (focused) document.getElementById(focused)?.focus();
}

export function box(className: string, ...children: Child[]): HTMLElement {
  return h("div", { className }, ...children);
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return h("section", { className: "card", ariaLabel: title }, h("h2", {}, title), ...children);
}

export function note(...children: Child[]): HTMLElement {
  return h("p", { className: "note" }, ...children);
}

export function button(text: string, onclick: () => void, className = ""): HTMLButtonElement {
  return h("button", { type: "button", className, onclick }, text);
}

/** A control under its label. The control needs an id. */
export function field(label: string, control: HTMLElement, hint?: HTMLElement): HTMLElement {
  return box("field", h("label", { htmlFor: control.id }, label), control, hint);
}

export function select(
  id: string,
  options: (readonly [value: string, text: string])[],
  value: string,
  onChange: (value: string) => void,
): HTMLSelectElement {
  const element = h("select", { id, value }, ...options.map(([key, text]) => h("option", { value: key }, text)));
  element.onchange = () => onChange(element.value);
  return element;
}

export function table(className: string, headers: string[], rows: Child[][]): HTMLElement {
  return h(
    "table",
    { className },
    h("thead", {}, h("tr", {}, ...headers.map((header) => h("th", { scope: "col" }, header)))),
    h("tbody", {}, ...rows.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell))))),
  );
}

/** A part of a bar. Its share is from 0 to 1. */
export function band(className: string, share: number, properties: Partial<HTMLElement> = {}): HTMLElement {
  const element = h("span", { className, ...properties });
  element.style.width = `${100 * share}%`;
  return element;
}
