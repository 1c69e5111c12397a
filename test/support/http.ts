/** A request whose answer is read at once. `body` is JSON where the answer is. */
export async function call(url: string, init: RequestInit & { json?: unknown; key?: string } = {}) {
  const { json, key, ...rest } = init;
  const headers = { ...(key && { authorization: `Bearer ${key}` }), ...rest.headers };
  const body = json === undefined ? rest.body : JSON.stringify(json);
  const response = await fetch(url, { method: body === undefined ? "GET" : "POST", ...rest, headers, body });
  const text = await response.text();
  const isJson = response.headers.get("content-type")?.includes("json");
  return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

export function formOf(fields: Record<string, string | [name: string, content: string | Uint8Array]>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (typeof value === "string") form.set(name, value);
    else form.set(name, new Blob([value[1]]), value[0]);
  }
  return form;
}
