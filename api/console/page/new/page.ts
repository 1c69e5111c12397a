import { alertArea, attempt } from "../alerts.js";
import { request, submitJob } from "../api.js";
import { box, card, fill, h, note } from "../dom.js";
import { dataSection } from "./data.js";
import { fairnessSection } from "./fairness.js";

let form: HTMLElement | undefined;

/** The form is made once, so that files and settings are still there for the next run. */
export async function showForm(main: HTMLElement, signal: AbortSignal): Promise<void> {
  // If a key is needed, ask for it before the user has done any work.
  await request("v1/jobs?limit=1", { signal });
  form ??= createForm();
  fill(main, form);
}

function createForm(): HTMLElement {
  const alerts = alertArea();
  const fairness = fairnessSection();
  const data = dataSection((isJson) => {
    fairness.offerFileSettings(isJson);
    fill(alerts);
  });
  const allocate = h("button", { className: "primary large" }, "Allocate");
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    void attempt(allocate, alerts, async () => {
      const fields = { ...(await data.fields()), ...fairness.fields() };
      await submitJob({ ...fields, metadata: JSON.stringify({ name: fairness.name() || data.name() }) });
    });
  };
  return h(
    "form",
    { className: "stack", onsubmit },
    box(
      "",
      h("h1", {}, "New allocation"),
      note("Give everyone a place that they may go to, with the groups balanced at every place."),
    ),
    card("1. People and places", data.element),
    card("2. Fairness", fairness.element),
    alerts,
    box("actions", allocate),
  );
}
