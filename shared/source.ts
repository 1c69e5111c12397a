/** What a job was made from, beside its instance. */
import * as z from "zod";
import { changesSchema } from "./rerun/schema.js";
import { tableOptionsSchema } from "./tables/options.js";

const sheetSchema = z
  .strictObject({
    headers: z.array(z.string()),
    rows: z.array(z.array(z.union([z.string(), z.number()]))),
    ids: z.array(z.string().nullable()).describe("For each row, the person whom it stands for, or null."),
  })
  .describe("The user's own table of people: every row and column, in their order.");

const fileSchema = z.strictObject({ name: z.string(), gzip: z.string().describe("Gzipped, then base64.") }).optional();

const tablesSchema = z
  .strictObject({
    files: z.strictObject({ people: fileSchema, places: fileSchema, preferences: fileSchema }),
    options: tableOptionsSchema,
  })
  .describe("The files as they were sent, and the table options that were given.");

const pinSchema = z.strictObject({
  person: z.string(),
  place: z.string(),
  eligible: z.array(z.string()).optional(),
  costs: z.array(z.number()).optional(),
  byHand: z.literal(true).optional().describe("By a rerun, and not by a column."),
});

export const sourceSchema = z
  .strictObject({
    sheet: sheetSchema.optional(),
    tables: tablesSchema.optional(),
    pins: z.array(pinSchema).describe("Everyone who is pinned, with the `eligible` and `costs` that they had before."),
    changes: changesSchema.describe("Those of all reruns since the files were read, merged."),
  })
  .meta({ id: "Source" });

export type Source = z.infer<typeof sourceSchema>;
export type PeopleSheet = z.infer<typeof sheetSchema>;
export type Pin = z.infer<typeof pinSchema>;
