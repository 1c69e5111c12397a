/** The files of `examples/` that the console offers. */
export const EXAMPLES = [
  { file: "schools.json", title: "School admissions", about: "360 pupils rank three of eight schools" },
  { file: "placements.json", title: "Hospital placements", about: "Cohorts of unequal size, with quotas" },
  { file: "classes.json", title: "School classes", about: "Even classes, each pupil with a friend" },
  { file: "course-teams.json", title: "Course teams", about: "Level grades, and no woman alone" },
  { file: "teams-infeasible.json", title: "Project teams", about: "Too strict to be done: see why" },
];
