import { pipeline, Readable } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import * as z from "zod";
import { resultSchema } from "../../shared/result.js";
import { jobRequestSchema } from "../../shared/service/submission.js";
import { emptySource, sourceSchema } from "../../shared/source.js";
import { type BlobName, objectOf } from "../../shared/store/blobs/blob-store.js";
import { type OpenBlob, openBlob } from "../../shared/store/blobs/read.js";
import type { StoredRecord } from "../../shared/store/records.js";
import { EXPORT_TABLES } from "../../shared/tables/result-tables.js";
import type { ApiContext } from "../context.js";
import { takesGzip } from "../gzip.js";
import { INLINE_BYTES } from "../intake/effort.js";
import { type Export, partsFor } from "../intake/export.js";
import { PIECE_BYTES, Spool } from "../intake/spool.js";
import type { FilePart } from "../intake/tasks.js";
import { Problem } from "../problem.js";
import { redirectorFor } from "./redirect.js";
import { type App, json, route } from "./route.js";
import { openStored, requireResult } from "./stored.js";
import { sendStream } from "./stream.js";
import { awaitEnd, subjectOf, waitQuery } from "./subject.js";

const MEDIA_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

const FROM_THE_BUCKET = {
  303: { description: "It is too large for the API's host. Fetch `Location` within five minutes, with no API key." },
};

const resultQuery = waitQuery.extend({
  format: z.enum(["json", "csv", "xlsx"]).default("json"),
  table: z
    .enum(EXPORT_TABLES)
    .optional()
    .describe(
      "Which table a CSV file holds. `people`, your own with `place` and `choice` added, can be a workbook too.",
    ),
});

export function downloadRoutes(app: App): void {
  route(
    app,
    {
      operationId: "getResult",
      method: "get",
      path: "/v1/jobs/{id}/result",
      tag: "Jobs",
      summary: "Get a job's result",
      query: resultQuery,
      responses: {
        200: {
          description: "The result. Infeasible is an answer, not an error.",
          content: {
            "application/json": { schema: resultSchema },
            "text/csv": { schema: z.string() },
            [MEDIA_TYPES.xlsx]: { schema: z.string().meta({ format: "binary" }) },
          },
        },
        ...FROM_THE_BUCKET,
      },
      problems: ["result_not_ready", "no_result", "expired", "limit_exceeded", "response_too_large", "busy"],
    },
    async (c, { wait, format, table }) => {
      const job = await awaitEnd(c, "job", wait);
      requireResult(job);
      return format === "json" ? sendJson(c, job, "result") : sendTables(c, job, { format, table });
    },
  );
  route(
    app,
    {
      operationId: "getInstance",
      method: "get",
      path: "/v1/jobs/{id}/instance",
      tag: "Jobs",
      summary: "Get the instance that a job was given",
      responses: {
        200: json("The instance, also where it was sent as tables.", jobRequestSchema.shape.instance),
        ...FROM_THE_BUCKET,
      },
      problems: ["expired", "response_too_large"],
    },
    async (c) => sendJson(c, await subjectOf(c, "job"), "instance"),
  );
  route(
    app,
    {
      operationId: "getSource",
      method: "get",
      path: "/v1/jobs/{id}/source",
      tag: "Jobs",
      summary: "Get what a job was made from: its tables, pins and changes",
      responses: {
        200: json("The source. That of plain JSON has no pins and no changes.", sourceSchema),
        ...FROM_THE_BUCKET,
      },
      problems: ["expired", "response_too_large"],
    },
    async (c) => {
      const job = await subjectOf(c, "job");
      return job.hasSource ? sendJson(c, job, "source") : c.json(emptySource());
    },
  );
}

/** Sends the stored gzip as it is to a caller who takes that. */
async function sendJson(c: ApiContext, job: StoredRecord, name: BlobName): Promise<Response> {
  const blob = await openBlob(c.var.services.store, job, name);
  const isGzip = takesGzip(c.req.raw);
  const headers = {
    "content-type": "application/json",
    vary: "accept-encoding",
    ...(isGzip && { "content-encoding": "gzip" }),
  };
  const bytes = await (isGzip ? blob.measure() : blob.measureUnpacked());
  if (c.req.method === "HEAD") return c.body(null, 200, { ...headers, "content-length": String(bytes) });
  if (blob.whole && bytes <= INLINE_BYTES) {
    return c.body((isGzip ? blob.whole : gunzipSync(blob.whole)) as Buffer<ArrayBuffer>, 200, headers);
  }
  const chunks = isGzip ? blob : gunzipped(blob);
  const redirect = redirectorFor(c, job.id, `${name}.${isGzip ? "json.gz" : "json"}`, headers);
  if (!redirect || bytes <= redirect.largestBytes) return sendStream(c, { headers, bytes, chunks });
  const stored = isGzip && objectOf(job, name);
  return stored ? redirect.toObject(stored) : ((await redirect.toEarlierCopy()) ?? redirect.toNewCopy(chunks));
}

async function* gunzipped(blob: OpenBlob): AsyncGenerator<Uint8Array> {
  yield* pipeline(Readable.from(blob, { objectMode: false }), createGunzip({ chunkSize: 65_536 }), () => {});
}

/** The file waits on disk, so that a slow caller holds neither memory nor a child process. */
async function sendTables(c: ApiContext, job: StoredRecord, task: Export): Promise<Response> {
  const { parts, ...stored } = await openStored(c, job, partsFor(task, Boolean(job.hasSource)));
  const isOneTable = task.table && (task.format === "csv" || task.table === "people");
  const name = `${job.id}${isOneTable ? `-${task.table}` : ""}.${task.format}`;
  const headers = {
    "content-type": MEDIA_TYPES[task.format],
    "content-disposition": `attachment; filename="${name}"`,
  };
  if (c.req.method === "HEAD") return c.body(null, 200, headers);
  const redirect = redirectorFor(c, job.id, name, headers);
  const earlier = await redirect?.toEarlierCopy();
  if (earlier) return earlier;

  const { tenant, services } = c.var;
  const { perform, exportRoom } = services;
  const file = new Spool();
  let giveBack: (() => void) | undefined;
  const onPart = async ({ piece, fileBytes }: FilePart): Promise<void> => {
    if (exportRoom && file.bytes === 0 && fileBytes > PIECE_BYTES) {
      if (!exportRoom.allows(tenant, fileBytes)) throw new Problem("busy", "Too many large downloads are under way.");
      giveBack = exportRoom.take(tenant, fileBytes);
    }
    await file.append(piece);
  };
  const release = (): Promise<void> => file.discard().finally(giveBack);
  const work = { ...stored, tenant, signal: c.req.raw.signal, onPart };
  await perform({ kind: "export", ...task, parts }, work).catch(async (error) => {
    await release();
    throw error;
  });
  if (redirect && file.bytes > redirect.largestBytes) return redirect.toNewCopy(file).finally(release);
  return sendStream(c, { headers, bytes: file.bytes, chunks: file, release });
}
