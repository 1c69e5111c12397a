import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { App } from "./route.js";

const require = createRequire(import.meta.url);

const ASSETS = { "swagger-ui.css": "text/css", "swagger-ui-bundle.js": "text/javascript" };

/** Without `validatorUrl: null`, Swagger UI shows a badge from its maker's site. */
const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>fairmatch API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="reference"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script>SwaggerUIBundle({ url: "openapi.json", dom_id: "#reference", validatorUrl: null });</script>
</html>`;

/** The OpenAPI document of the routes added so far, and a page to browse it. */
export function referenceRoutes(app: App): void {
  app.openAPIRegistry.registerComponent("securitySchemes", "apiKey", { type: "http", scheme: "bearer" });
  let document: object | undefined;
  app.get("/openapi.json", (c) => {
    const { version, description } = require("fairmatch/package.json");
    document ??= app.getOpenAPI31Document({ openapi: "3.1.0", info: { title: "fairmatch", version, description } });
    const url = c.env?.basePath;
    return c.json(url ? { ...document, servers: [{ url }] } : document);
  });
  app.get("/docs", (c) => c.html(PAGE));
  for (const [name, type] of Object.entries(ASSETS)) {
    const headers = { "content-type": `${type}; charset=utf-8`, "cache-control": "max-age=86400" };
    app.get(`/docs/${name}`, async (c) =>
      c.body(await readFile(require.resolve(`swagger-ui-dist/${name}`)), 200, headers),
    );
  }
}
