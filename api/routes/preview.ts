import * as z from "zod";
import { fromUploadSchema } from "../../shared/service/submission.js";
import { previewSchema } from "../../shared/tables/preview-schema.js";
import { JSON_PARTS, REVISION_PARTS, solverFieldsSchema, TEXT_PARTS } from "../intake/body.js";
import { rowsSchema, UNSORTED_PART } from "../intake/preview.js";
import { readBody } from "./body.js";
import { type App, json, route } from "./route.js";
import { formSchema, READING } from "./submit.js";

const FOR_JOBS = [...JSON_PARTS, ...TEXT_PARTS, ...Object.keys(solverFieldsSchema.shape)].filter(
  (name) => ![...REVISION_PARTS, "instance"].includes(name),
);
const tablesForm = z.object({
  ...Object.fromEntries(Object.entries(formSchema.shape).filter(([name]) => !FOR_JOBS.includes(name))),
  rows: rowsSchema,
  [UNSORTED_PART]: z
    .array(z.string().meta({ format: "binary" }))
    .optional()
    .describe("Files that are to be given the free roles by what they hold."),
});

export function previewRoutes(app: App): void {
  route(
    app,
    {
      operationId: "previewTables",
      method: "post",
      path: "/v1/tables/preview",
      tag: "Jobs",
      summary: "Show the first rows of tables, and how they would be read",
      request: {
        body: {
          required: true,
          content: { "multipart/form-data": { schema: tablesForm }, "application/json": { schema: fromUploadSchema } },
        },
      },
      responses: { 200: json("A preview of each table. Nothing is stored.", previewSchema) },
      problems: READING,
    },
    async (c) => c.json(await readBody(c, "preview")),
  );
}
