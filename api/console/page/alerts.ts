import { ApiError } from "./api.js";
import { box, button, fill, h } from "./dom.js";

const ISSUES_SHOWN = 10;

/** Where errors appear, and are read out. */
export function alertArea(): HTMLElement {
  return h("div", { role: "alert" });
}

export function errorBox(error: unknown): HTMLElement {
  const issues = error instanceof ApiError ? error.issues : [];
  if (issues.length === 0) return box("error", error instanceof Error ? error.message : String(error));
  const items = issues.slice(0, ISSUES_SHOWN).map(({ path, message, value }) => {
    // Messages name options for programs; here they are the form's fields.
    const plain = message.replace(/\w+ \(--([a-z-]+)\)/g, (_, flag: string) => `“${flag.replaceAll("-", " ")}”`);
    const found = value === undefined ? "" : ` (found ${JSON.stringify(value)})`;
    return h("li", {}, path && h("b", {}, `${path}: `), plain + found);
  });
  const more = issues.length > items.length && h("li", {}, `and ${issues.length - items.length} more`);
  return box("error", "Please mend this first:", h("ul", {}, ...items, more));
}

/** Runs a control's work, once at a time, and shows any error. The control keeps the focus meanwhile. */
export async function attempt(control: HTMLElement, alerts: HTMLElement, work: () => Promise<unknown>): Promise<void> {
  if (control.ariaDisabled === "true") return;
  control.ariaDisabled = "true";
  fill(alerts);
  try {
    await work();
  } catch (error) {
    fill(alerts, errorBox(error));
    alerts.scrollIntoView({ block: "nearest" });
  } finally {
    control.ariaDisabled = null;
  }
}

export function action(text: string, alerts: HTMLElement, work: () => Promise<unknown>, className = ""): HTMLElement {
  const element = button(text, () => attempt(element, alerts, work), className);
  return element;
}
