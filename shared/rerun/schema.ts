import * as z from "zod";
import { type Instance, instanceSchema, nameSchema } from "../instance/schema.js";

export type Field = Exclude<keyof Instance, "people">;
/** Each field replaces the instance's own. `null` takes it out. */
export type Changes = { [Name in Field]?: Instance[Name] | null };

const fields = Object.entries(instanceSchema.shape).filter(([name]) => name !== "people");

export const changesSchema = z
  .strictObject(Object.fromEntries(fields.map(([name, schema]) => [name, schema.nullable()])))
  .describe("Fields of the instance, other than `people`. Each replaces the instance's own, and `null` takes it out.")
  .meta({ id: "Changes" }) as z.ZodType<Changes, Changes>;

export const pinsSchema = z
  .array(z.strictObject({ person: nameSchema, place: nameSchema.nullable().describe("`null` releases the pin.") }))
  .describe("People who must be at a place. Earlier pins stay.");

export type PinRequest = z.infer<typeof pinsSchema>[number];
