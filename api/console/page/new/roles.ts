import type { Preview } from "../../../../shared/tables/preview-schema.js";
import { ROLES, type Role } from "../../../../shared/tables/sheet.js";

export type Tables = Partial<Record<Role, File>>;

export const TITLES: Record<Role, string> = { people: "People", places: "Places", preferences: "Preferences" };

/** The role of the table that a file is a new version of: one of its name, or else one with most of its headers. */
export async function roleReplaced(
  file: File,
  tables: Tables,
  preview: Preview | undefined,
  headersOf: (file: File) => Promise<string[]>,
): Promise<Role | undefined> {
  const present = ROLES.filter((role) => tables[role]);
  const namesake = present.find((role) => tables[role]?.name === file.name);
  if (namesake || present.length === 0) return namesake;
  const headers = await headersOf(file);
  return present.find((role) => {
    const { common, all } = overlapOf(headers, preview?.[role]?.headers ?? []);
    // One header in common says nothing, and nor does "export (1).csv" alone: each download of a form may be so called.
    return common > 1 && (common > all / 2 || stemOf(tables[role]) === stemOf(file));
  });
}

/** Without what a browser or a file manager adds to the name of a second copy. */
function stemOf(file: File | undefined): string | undefined {
  return file?.name.toLowerCase().replace(/( ?\(\d+\)|[ -]*\bcopy( \d+)?)*\.\w+$/, "");
}

function overlapOf(some: string[], others: string[]): { common: number; all: number } {
  const [one, other] = [some, others].map((headers) => new Set(headers.map((header) => header.toLowerCase())));
  const common = [...one].filter((header) => header !== "" && other.has(header)).length;
  return { common, all: one.size + other.size - common };
}
