import type { Role } from "../../../../shared/tables/open.js";

export type Files = Partial<Record<Role, File>>;

export const TITLES: Record<Role, string> = { people: "People", places: "Places", preferences: "Preferences" };
export const ROLES = Object.keys(TITLES) as Role[];

const HINTS: [Role, RegExp][] = [
  ["preferences", /pref|rating|matrix|cost|distance/i],
  ["people", /people|person|pupil|student|applicant|staff/i],
  ["places", /place|capacit|school|project|centre|center|ward|room|team/i],
];

/** Gives each new file the role of its namesake, or the one that its name suggests, or the first that is free. */
export function withRoles(present: Files, added: File[]): Files {
  const files = { ...present };
  const unplaced: File[] = [];
  for (const file of added) {
    const hinted = HINTS.find(([, hint]) => hint.test(file.name))?.[0];
    const role = ROLES.find((r) => files[r]?.name === file.name) ?? (hinted && !files[hinted] ? hinted : undefined);
    if (role) files[role] = file;
    else unplaced.push(file);
  }
  for (const file of unplaced) {
    const role = ROLES.find((candidate) => !files[candidate]);
    if (!role) throw new Error(`There is no room for ${file.name}: remove one of the three tables first.`);
    files[role] = file;
  }
  // A workbook on its own holds the people, whatever it is called.
  const [only, ...others] = Object.values(files);
  return only && others.length === 0 && /\.xlsx$/i.test(only.name) ? { people: only } : files;
}
