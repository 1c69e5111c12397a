/** What is left to mend in a draft. */
import type { Issue } from "../../../../shared/errors.js";
import type { Option } from "../../../../shared/tables/options.js";
import { partsOf } from "../rules/words.js";
import { ApiError } from "../server/request.js";
import type { Draft } from "./draft.js";

const NO_TEAMS: Issue = { path: "", message: "Give the teams (--teams) or the teamSize (--team-size)." };

/** Why the job would be refused. Teams whose number is not given yet cause others, which would only mislead. */
export function issuesOf({ preview, purpose, json, choices }: Draft): Issue[] {
  const { issues = [], places } = preview.value ?? {};
  const lacksTeams = purpose.value === "teams" && !places && !json.value && !choices.settings().teams;
  return lacksTeams && issues.length > 0 ? [NO_TEAMS] : issues;
}

/** Whether the option is chosen, or an error or a notice points to its field. */
export function isInPlay(draft: Draft, option: Option): boolean {
  if (draft.choices.all(option)) return true;
  const { notices = [] } = draft.preview.value ?? {};
  const error = draft.error.value;
  const faults = [...issuesOf(draft), ...(error instanceof ApiError ? error.issues : [])];
  const said = [...faults.map(({ path, message }) => `${path} ${message}`), ...notices.map(({ message }) => message)];
  return said.flatMap(partsOf).some((part) => typeof part !== "string" && part.option === option);
}
