import * as z from "zod";
import { instanceSchema } from "../instance/schema.js";
import { noticesSchema } from "../notices.js";

const tablePreviewSchema = z.object({
  file: z.string().optional().describe("The file's name. Absent for a sheet that was found in the people's workbook."),
  sheets: z.array(z.string()).describe("The workbook's sheets. Empty for a text file."),
  sheet: z.string().optional().describe("The sheet shown. Where none could be picked, there are no headers or rows."),
  headers: z.array(z.string()),
  rows: z.array(z.array(z.string())).describe("The first few."),
  rowCount: z.int(),
  values: z.array(z.array(z.string())).describe("For each column: its first 50 different values, the commonest first."),
  found: z.record(z.string(), z.array(z.string())).describe("The columns that would be used, by option."),
  spare: z.array(z.string()).describe("The columns that no option takes, and those that are ignored."),
});

const settingsSchema = instanceSchema.pick({
  measure: true,
  tolerance: true,
  teams: true,
  evenSizes: true,
  allowUnplaced: true,
  worstCost: true,
});

export const previewSchema = z.object({
  people: tablePreviewSchema.optional(),
  places: tablePreviewSchema.optional(),
  preferences: tablePreviewSchema.optional(),
  example: z
    .object({ person: z.string(), best: z.string(), worst: z.string() })
    .optional()
    .describe("One person's best and worst place, as they were understood."),
  rules: z
    .array(z.string())
    .describe(
      "How priorities, pins, previous places, pools, attributes and ties were understood: a sentence with an example for each.",
    ),
  inWords: z.array(z.string()).optional().describe("Without `issues`: all the rules, as plain sentences."),
  settings: settingsSchema.optional().describe("Of an `instance` file: these fields, as the file has them."),
  notices: noticesSchema,
  issues: z
    .array(z.object({ path: z.string(), message: z.string(), value: z.unknown().optional() }))
    .describe("Why a job with these tables and options would be refused."),
});

export type TablePreview = z.infer<typeof tablePreviewSchema>;
export type Settings = z.infer<typeof settingsSchema>;
export type Preview = z.infer<typeof previewSchema>;
