import type { Role } from "../../../../shared/tables/sheet.js";

export type Files = Partial<Record<Role, File>>;

export const TITLES: Record<Role, string> = { people: "People", places: "Places", preferences: "Preferences" };
export const ROLES = Object.keys(TITLES) as Role[];

/** Gives each new file the role of its namesake, or the first that is free, until the server has seen what it holds. */
export function withRoles(present: Files, added: File[]): Files {
  const files = { ...present };
  for (const file of added) {
    const role = ROLES.find((other) => files[other]?.name === file.name) ?? ROLES.find((other) => !files[other]);
    if (!role) throw new Error(`There is no room for ${file.name}: remove one of the three tables first.`);
    files[role] = file;
  }
  return files;
}
