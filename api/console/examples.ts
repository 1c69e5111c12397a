/** The files of `examples/` that the console offers. */
export const EXAMPLES = [
  { file: "schools.json", title: "School admissions", about: "360 pupils rank three of eight schools" },
  { file: "placements.json", title: "Hospital placements", about: "Cohorts of unequal size, with quotas" },
  { file: "teams-infeasible.json", title: "Project teams", about: "Too strict to be done: see why" },
];
