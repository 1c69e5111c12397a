import { buffer } from "node:stream/consumers";
import * as z from "zod";
import { schemaIssues } from "../../shared/schema-issues.js";
import { type Upload, uploadRequestSchema, uploadSchema } from "../../shared/service/submission.js";
import { createUpload, eraseUpload, fillUpload } from "../../shared/store/uploads.js";
import type { ApiContext } from "../context.js";
import { readJson } from "../intake/body.js";
import { findUpload, noSuchUpload } from "../intake/from-upload.js";
import { Problem, problemWith } from "../problem.js";
import { incomingOf } from "./body.js";
import { overQuota } from "./quota.js";
import { type App, json, route } from "./route.js";

/** Of the request for an upload. */
const LONGEST_BYTES = 1024;

export function uploadRoutes(app: App): void {
  const tag = "Uploads";
  route(
    app,
    {
      operationId: "createUpload",
      method: "post",
      path: "/v1/uploads",
      tag,
      summary: "Get a URL to which a large body can be sent ahead of its request",
      request: { body: { required: true, content: { "application/json": { schema: uploadRequestSchema } } } },
      responses: { 201: json('Send the body there, and then `{ "upload": id }` in its place.', uploadSchema) },
      problems: [
        "malformed_json",
        "invalid_request",
        "body_too_large",
        "limit_exceeded",
        "quota_exceeded",
        "storage_full",
      ],
    },
    async (c) => c.json(await create(c), 201),
  );
  route(
    app,
    {
      operationId: "sendUpload",
      method: "put",
      path: "/v1/uploads/{id}",
      tag,
      summary: "An upload's URL, where there is no bucket",
      query: z.object({ token: z.string().describe("As in the upload's `url`. It takes the place of an API key.") }),
      request: {
        body: {
          required: true,
          content: { "application/octet-stream": { schema: z.string().meta({ format: "binary" }) } },
        },
      },
      responses: { 200: { description: "Stored." } },
      problems: ["malformed_body", "upload_stalled", "upload_incomplete", "quota_exceeded", "storage_full", "busy"],
    },
    async (c) => {
      await fill(c);
      return c.body(null, 200);
    },
  );
  route(
    app,
    {
      operationId: "deleteUpload",
      method: "delete",
      path: "/v1/uploads/{id}",
      tag,
      summary: "Erase an upload that is not needed",
      responses: { 204: { description: "Erased." } },
    },
    async (c) => {
      const { store } = c.var.services;
      await eraseUpload(store, (await findUpload(store, c.var.tenant, c.req.param("id") ?? "")).id);
      return c.body(null, 204);
    },
  );
}

async function create(c: ApiContext): Promise<Upload> {
  const { store, bodies } = c.var.services;
  const request = await bodies.receive(incomingOf(c), async (body) => {
    if (body.bytes <= LONGEST_BYTES) return readJson(await buffer(body), "the body");
    throw new Problem(
      "invalid_request",
      'Send only `{ "bytes": … }` here, and the body itself to the URL that you get.',
    );
  });
  const { data } = uploadRequestSchema.safeParse(request);
  if (!data) throw problemWith("invalid_request", schemaIssues(uploadRequestSchema, request));
  bodies.refuseOverLimit(data.bytes);
  const fault = await store.bucket?.probe();
  if (fault && !fault.isDenial) throw fault;

  const upload = await createUpload(store, c.var.tenant, data.bytes);
  if ("outcome" in upload) throw overQuota(store.settings, "upload", upload.fits);
  const { id, target, openUntil } = upload;
  return {
    id,
    url: "url" in target ? target.url : `${ownUrl(c)}/v1/uploads/${id}?token=${target.token}`,
    method: "PUT",
    headers: { "content-length": String(data.bytes) },
    expiresAt: new Date(openUntil).toISOString(),
  };
}

/** As the caller has reached us. These headers may be the caller's own, which misleads nobody else. */
function ownUrl(c: ApiContext): string {
  const { protocol, host, origin } = new URL(c.req.url);
  const forwarded = (what: string): string | undefined => c.req.header(`x-forwarded-${what}`)?.split(",")[0].trim();
  const seen = URL.parse(`${forwarded("proto") === "https" ? "https:" : protocol}//${forwarded("host") || host}`);
  return (seen?.origin ?? origin) + (c.env?.basePath ?? "");
}

async function fill(c: ApiContext): Promise<void> {
  const { store, bodies } = c.var.services;
  const upload = await findUpload(store, c.var.tenant, c.req.param("id") ?? "");
  const outcome = await bodies.receive({ ...incomingOf(c), exactly: Number(upload.bytes) }, (body) =>
    fillUpload(store, upload, body),
  );
  if (outcome === "gone") throw noSuchUpload();
  if (outcome === "overtaken") throw new Problem("upload_incomplete", "A later request has sent this upload again.");
  if (outcome !== "filled") throw overQuota(store.settings, "upload", outcome.fits);
}
