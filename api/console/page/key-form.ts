import { alertArea, attempt } from "./alerts.js";
import { ApiError, apiKey, request } from "./api.js";
import { box, field, h, note } from "./dom.js";

/** Asks for the API key, and calls `onAccepted` once the server has taken it. */
export function keyForm(onAccepted: () => void): HTMLElement {
  const alerts = alertArea();
  const input = h("input", { id: "key", type: "password", autocomplete: "off", value: apiKey.get() });
  const save = h("button", { className: "primary" }, "Use this key");
  const check = async (): Promise<void> => {
    const key = input.value.trim();
    if (!/^[!-~]*$/.test(key)) throw new Error("An API key has no spaces or accents.");
    apiKey.set(key);
    await request("v1/jobs?limit=1").catch((error) => {
      throw error instanceof ApiError && error.status === 401 ? new Error("The server does not know this key.") : error;
    });
    onAccepted();
  };
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    void attempt(save, alerts, check);
  };
  return h(
    "form",
    { className: "card narrow", onsubmit },
    h("h1", {}, "API key"),
    note("Whoever runs this server gives out its keys. Yours is kept in this tab only, until you close it."),
    field("Key", input),
    alerts,
    box("actions", save),
  );
}
