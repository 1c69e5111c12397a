/** What a job was made from, beside its instance. */
import * as z from "zod";
import { limitSchema, personSchema } from "./instance/schema.js";
import { changesSchema } from "./rerun/schema.js";
import { resultSchema } from "./result.js";
import { tableOptionsSchema } from "./tables/options.js";

const sheetSchema = z
  .strictObject({
    headers: z.array(z.string()),
    rows: z.array(z.array(z.union([z.string(), z.number()]))),
    ids: z.array(z.string().nullable()).describe("For each row, the person whom it stands for, or null."),
    countColumn: z.int().min(0).optional().describe("The index of the column of counts."),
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

const standingSchema = z
  .strictObject({
    priorities: z.array(z.number().min(1)).optional().describe("For each of `people`. The costs are multiplied by it."),
    worstRank: z.number().optional().describe("Beside priorities: the `worstCost` to which the lists are cut."),
    unanswered: z.array(z.string()).describe("Those who gave no answer."),
    unrankedCost: z.number().optional().describe("With `unranked`: the cost of a place that a person did not rank."),
  })
  .describe("What the tables said of the people that the instance states only as costs.");

const originalSchema = z
  .strictObject({
    people: z.array(
      personSchema.pick({ id: true, eligible: true, costs: true, unplacedCost: true, mustBePlaced: true }),
    ),
    places: z.array(z.string()).optional(),
    limits: z.array(limitSchema).optional(),
  })
  .describe("What the rules of the moment have taken from the instance, so that a rerun can put it back.");

export const sourceSchema = z
  .strictObject({
    sheet: sheetSchema.optional(),
    tables: tablesSchema.optional(),
    pins: z.array(pinSchema).describe("Everyone who is pinned, with the `eligible` and `costs` that they had before."),
    released: z.array(z.string()).optional().describe("Those whose pin from a column was released, or moved by hand."),
    changes: changesSchema.describe("Those of all reruns since the files were read, merged."),
    standing: standingSchema.optional(),
    original: originalSchema.optional(),
    result: resultSchema.optional().describe("Of a job that has a `question`: the result that it asks about."),
  })
  .meta({ id: "Source" });

export type Source = z.infer<typeof sourceSchema>;
export type PeopleSheet = z.infer<typeof sheetSchema>;
export type Pin = z.infer<typeof pinSchema>;
export type Original = z.infer<typeof originalSchema>;

/** That of an instance which was given as JSON, and never run again. */
export function emptySource(): Source {
  return { pins: [], changes: {} };
}

export function isEmptySource({ pins, changes, ...rest }: Source): boolean {
  return pins.length === 0 && Object.keys(changes).length === 0 && Object.values(rest).every((part) => !part);
}
