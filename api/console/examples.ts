/** The files of `examples/` that the console offers. */
import type { TableOptions } from "../../shared/tables/options.js";

export type Purpose = "places" | "teams";

export interface Example {
  purpose: Purpose;
  title: string;
  about: string;
  files: { people: string; places?: string } | { instance: string };
  options?: TableOptions;
}

export const EXAMPLES: Example[] = [
  {
    purpose: "places",
    title: "School admissions",
    about: "360 pupils rank three of eight schools",
    files: { people: "pupils.csv", places: "schools.csv" },
    options: { tolerance: 2 },
  },
  {
    purpose: "places",
    title: "Student projects",
    about: "A form's export, and supervisors' loads",
    files: { people: "project-choices.csv", places: "project-list.csv" },
    options: {
      groupColumn: "none",
      repeats: "last",
      optionalPlaces: true,
      poolColumn: "supervisor",
      poolCapacityColumn: "load",
    },
  },
  {
    purpose: "places",
    title: "A waiting list",
    about: "60 applicants with priorities, 52 seats",
    files: { people: "applicants.csv", places: "school-seats.csv" },
    options: { groupColumn: "none", priorityColumn: "priority", allowUnplaced: true },
  },
  {
    purpose: "places",
    title: "Hospital placements",
    about: "One workbook, with cohorts and quotas",
    files: { people: "placements.xlsx" },
    options: { matrix: "costs", measure: "proportional", tolerance: 2 },
  },
  {
    purpose: "teams",
    title: "School classes",
    about: "Even classes, each pupil with a friend",
    files: { people: "classes.csv" },
    options: {
      teams: 3,
      balance: ["gender", "support", "reading:mean:1"],
      friendsColumn: ["friend 1", "friend 2", "friend 3"],
      togetherColumn: "together with",
      apartColumn: "apart from",
    },
  },
  {
    purpose: "teams",
    title: "Course teams",
    about: "Level grades, and no woman alone",
    files: { people: "course-teams.csv" },
    options: { teamSize: 5, balance: ["programme", "grade:mean:2"], notAlone: "gender=F", apartBy: "last term" },
  },
  {
    purpose: "teams",
    title: "Project teams",
    about: "Too strict to be done: see why",
    files: { instance: "teams-infeasible.json" },
  },
];

/** Tables to fill in, in `examples/` too. */
export const TEMPLATES: Record<Purpose, { title: string; file: string }[]> = {
  places: [
    { title: "people", file: "template-people.csv" },
    { title: "places", file: "template-places.csv" },
  ],
  teams: [{ title: "roster", file: "template-roster.csv" }],
};

export const EXAMPLE_FILES = [
  ...EXAMPLES.flatMap(({ files }) => Object.values(files)),
  ...Object.values(TEMPLATES).flatMap((templates) => templates.map(({ file }) => file)),
];
