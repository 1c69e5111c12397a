import * as z from "zod";
import { previewSchema } from "../../shared/tables/preview.js";
import { JSON_PARTS } from "../intake/body.js";
import { type App, json, route } from "./route.js";
import { formSchema, READING, readBody } from "./submit.js";

const tablesForm = z.object(
  Object.fromEntries(Object.entries(formSchema.shape).filter(([name]) => ![...JSON_PARTS, "priority"].includes(name))),
);

export function previewRoutes(app: App): void {
  route(
    app,
    {
      operationId: "previewTables",
      method: "post",
      path: "/v1/tables/preview",
      tag: "Jobs",
      summary: "Show the headers and first rows of tables, and which columns would be used",
      request: { body: { required: true, content: { "multipart/form-data": { schema: tablesForm } } } },
      responses: { 200: json("A preview of each table. Nothing is stored.", previewSchema) },
      problems: READING,
    },
    async (c) => c.json(await readBody(c, "preview")),
  );
}
