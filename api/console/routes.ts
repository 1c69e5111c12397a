import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { Hono } from "hono";
import { html } from "hono/html";
import { builtFile } from "../../shared/built-file.js";
import type { ApiContext, ApiEnv } from "../context.js";
import { BUCKET_META } from "./bucket-meta.js";
import { EXAMPLE_FILES } from "./examples.js";

const PAGE = "index.html";
const ASSETS = ["main.js", "style.css", "icon.svg", ...EXAMPLE_FILES];

const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml; charset=utf-8",
  ".json": "application/json; charset=utf-8",
  ".csv": "text/csv; charset=utf-8",
  ".xlsx": "application/octet-stream",
};

/** Nothing from elsewhere, nothing inline, and no string is ever parsed as HTML. */
const POLICY = {
  "default-src": "'none'",
  "script-src": "'self'",
  "style-src": "'self'",
  "img-src": "'self'",
  "connect-src": "'self'",
  "base-uri": "'none'",
  "form-action": "'none'",
  "frame-ancestors": "'none'",
  "require-trusted-types-for": "'script'",
};

/** The console's page and its assets. They hold no data, so they need no key. */
export function consoleRoutes(): Hono<ApiEnv> {
  const routes = new Hono<ApiEnv>();
  routes.get("/", page);
  for (const name of ASSETS) routes.get(`/console/${name}`, async () => asset(name, await read(name), policyWith()));
  return routes;
}

/** Its links are relative, and a stage's URL is commonly given without the last slash: so it names its base. */
async function page(c: ApiContext): Promise<Response> {
  const basePath = c.env?.basePath;
  const base = basePath ? await html`<base href="${basePath}/">` : "";
  const bucket = await bucketOrigin(c);
  const meta = bucket ? `<meta name="${BUCKET_META}">` : "";
  const text = `${await read(PAGE)}`.replace("<link", (link) => base + meta + link);
  const changes = { ...(bucket && { "connect-src": `'self' ${bucket}` }), ...(base && { "base-uri": "'self'" }) };
  return asset(PAGE, text, policyWith(changes));
}

/** Where the API's host passes only small bodies, the page sends large files to the bucket, and gets large results from it. */
async function bucketOrigin(c: ApiContext): Promise<string | undefined> {
  const bucket = c.env?.largestBodyBytes === undefined ? undefined : c.var.services.store.bucket;
  return bucket?.origin().catch(() => undefined);
}

function policyWith(changes: Partial<typeof POLICY> = {}): string {
  return Object.entries({ ...POLICY, ...changes })
    .map((directive) => directive.join(" "))
    .join("; ");
}

function read(name: string): Promise<Buffer> {
  return readFile(builtFile(`api/console/assets/${name}`));
}

function asset(name: string, content: Buffer | string, policy: string): Response {
  return new Response(content, {
    headers: {
      "content-type": MEDIA_TYPES[extname(name)],
      "content-security-policy": policy,
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
      "cache-control": "no-cache",
    },
  });
}
