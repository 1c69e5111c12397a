import { pipeline, Readable } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import * as z from "zod";
import { resultSchema } from "../../shared/result.js";
import { unpackedLength } from "../../shared/service/packing.js";
import { jobRequestSchema } from "../../shared/service/submission.js";
import { readBlob } from "../../shared/store/blobs.js";
import { RESULT_TABLES } from "../../shared/tables/result-tables.js";
import type { ApiContext } from "../context.js";
import { INLINE_BYTES } from "../intake/lanes.js";
import type { ExportTask } from "../intake/tasks.js";
import { Problem } from "../problem.js";
import { type App, json, route } from "./route.js";
import { awaitEnd, subjectOf, waitQuery } from "./subject.js";

const MEDIA_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

const resultQuery = waitQuery.extend({
  format: z.enum(["json", "csv", "xlsx"]).default("json"),
  table: z.enum(RESULT_TABLES).optional().describe("Which table a CSV file holds."),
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
            "application/json": { schema: resultSchema.meta({ id: "Result" }) },
            "text/csv": { schema: z.string() },
            [MEDIA_TYPES.xlsx]: { schema: z.string().meta({ format: "binary" }) },
          },
        },
      },
      problems: ["result_not_ready", "no_result", "expired", "busy"],
    },
    async (c, { wait, format, table }) => {
      const { id, state, summary, finishedAt } = await awaitEnd(c, "job", wait);
      if (!finishedAt) throw new Problem("result_not_ready", `The job is ${state}, and has no result yet.`);
      if (!summary) throw new Problem("no_result", `The job ended as ${state}, without a result.`);
      const pieces = await storedPieces(c, id, "result");
      return format === "json" ? sendJson(c, pieces) : sendTables(c, id, pieces, { format, table });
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
      responses: { 200: json("The instance, also where it was sent as tables.", jobRequestSchema.shape.instance) },
      problems: ["expired"],
    },
    async (c) => sendJson(c, await storedPieces(c, (await subjectOf(c, "job")).id, "instance")),
  );
}

async function storedPieces(c: ApiContext, id: string, name: "instance" | "result"): Promise<Buffer[]> {
  const pieces = await readBlob(c.var.services.store, id, name);
  if (!pieces) throw new Problem("expired", `The job's ${name} has been erased.`);
  return pieces;
}

/** Sends the stored gzip as it is to a caller who takes that. */
function sendJson(c: ApiContext, pieces: Buffer[]): Response {
  const headers = { "content-type": "application/json", vary: "accept-encoding" };
  if (/\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(c.req.header("accept-encoding") ?? "")) {
    return c.body(Buffer.concat(pieces), 200, { ...headers, "content-encoding": "gzip" });
  }
  if (unpackedLength(pieces) <= INLINE_BYTES) return c.body(gunzipSync(pieces[0]), 200, headers);
  const text = pipeline(Readable.from(pieces), createGunzip({ chunkSize: 65_536 }), () => {});
  return c.body(ReadableStream.from(text), 200, headers);
}

async function sendTables(c: ApiContext, id: string, pieces: Buffer[], task: ExportTask): Promise<Response> {
  const load = { pieces, bytes: unpackedLength(pieces), opaque: task.format === "xlsx" };
  const file = await c.var.services.perform({ kind: "export", ...task }, load, c.req.raw.signal);
  const name = task.format === "csv" && task.table ? `${id}-${task.table}` : id;
  return c.body(file as Uint8Array<ArrayBuffer>, 200, {
    "content-type": MEDIA_TYPES[task.format],
    "content-disposition": `attachment; filename="${name}.${task.format}"`,
  });
}
