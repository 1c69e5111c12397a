import type { Notice } from "../../../shared/notices.js";
import { ApiError } from "./api.js";
import { box, button, type Child, fill, h } from "./dom.js";
import { RULE_LABELS } from "./rule-labels.js";

const ISSUES_SHOWN = 10;

/** Where errors appear, and are read out. */
export function alertArea(): HTMLElement {
  return h("div", { role: "alert" });
}

/** Options whose field has a label other than the words of their flag. */
const LABELS = new Map(
  Object.entries({
    ...RULE_LABELS,
    matrix: "The numbers are",
    encoding: "Code page",
    repeats: "If someone has several rows",
    unranked: "Places not ranked",
    footer: "Totals and notes",
    decimal: "Decimal mark",
    ignoreColumn: "Columns to ignore",
    choiceColumns: "1st choice column, 2nd choice column, …",
    placeColumns: "Columns per place",
    peopleSheet: "Sheet of people",
    placesSheet: "Sheet of places",
    preferencesSheet: "Sheet of preferences",
  }),
);

/** Messages name options for programs; here they are the form's fields. */
function inFormWords(message: string): string {
  return message.replace(
    /(\w+) \(--([a-z-]+)\)/g,
    (_, option: string, flag: string) => `“${LABELS.get(option) ?? flag.replaceAll("-", " ")}”`,
  );
}

export function noticeBox(notices: Notice[]): Child {
  const items = notices.map(({ message }) => h("li", {}, inFormWords(message)));
  const properties = { className: "notices", ariaLabel: "Notices" };
  return items.length > 0 && h("section", properties, h("b", {}, "Worth a look:"), h("ul", {}, ...items));
}

export function errorBox(error: unknown): HTMLElement {
  const issues = error instanceof ApiError ? error.issues : [];
  if (issues.length === 0) return box("error", error instanceof Error ? error.message : String(error));
  const items = issues.slice(0, ISSUES_SHOWN).map(({ path, message, value }) => {
    const found = value === undefined ? "" : ` (found ${JSON.stringify(value)})`;
    return h("li", {}, path && h("b", {}, `${inFormWords(path)}: `), inFormWords(message) + found);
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
