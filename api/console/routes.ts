import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { Hono } from "hono";
import { builtFile } from "../../shared/built-file.js";
import { EXAMPLES } from "./examples.js";

const ASSETS = ["main.js", "style.css", "icon.svg", ...EXAMPLES.map(({ file }) => file)];

const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".json": "application/json",
};

/** Nothing from elsewhere, nothing inline, and no string is ever parsed as HTML. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

/** The console's page and its assets. They hold no data, so they need no key. */
export function consoleRoutes(): Hono {
  const routes = new Hono();
  routes.get("/", () => asset("index.html"));
  for (const name of ASSETS) routes.get(`/console/${name}`, () => asset(name));
  return routes;
}

async function asset(name: string): Promise<Response> {
  return new Response(await readFile(builtFile(`api/console/assets/${name}`)), {
    headers: {
      "content-type": `${MEDIA_TYPES[extname(name)]}; charset=utf-8`,
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
      "cache-control": "no-cache",
    },
  });
}
