/** Every rule, set from the tables' own columns. */
import type { JSX } from "preact";
import type { Option } from "../../../../shared/tables/options.js";
import { RunFields } from "../rules/run.js";
import { GroupFields, SeatFields, type SettingProps, TeamFields, WorstChoiceFields } from "../rules/settings.js";
import { WORDS } from "../rules/words.js";
import { Button } from "../ui/action.js";
import { type Entry, Tick, UNCHOSEN } from "../ui/fields.js";
import { FilePicker } from "../ui/files.js";
import { Fold, Note } from "../ui/layout.js";
import { BalanceRows, NotAloneRows } from "./attributes.js";
import { LAYOUTS, NONE } from "./choices.js";
import type { Draft } from "./draft.js";
import { isInPlay } from "./faults.js";
import { ColumnList, ColumnPicker, OptionPicker } from "./pickers.js";

const TIES: Option[] = ["friendsColumn", "togetherColumn", "apartColumn", "togetherBy", "apartBy"];
const UNRANKED: Entry[] = [
  ["", "Are not allowed"],
  ["last", "Are allowed, and come last"],
];

export function Rules({ draft }: { draft: Draft }): JSX.Element {
  const { choices } = draft;
  const preview = draft.preview.value;
  if (!preview?.people?.headers.length) return <Note>The rules can be set once a table of people has been read.</Note>;
  const isTable = !draft.json.value;
  const people = { choices, shown: preview.people };
  const places = isTable && preview.places && { choices, shown: preview.places };
  const own: SettingProps = {
    settings: choices.settings(isTable ? undefined : preview.settings),
    set: (name, value) => choices.set(name, value),
  };
  const inPlay = (...options: Option[]): boolean => options.some((one) => isInPlay(draft, one));
  const isTeams = draft.purpose.value === "teams";
  const found = (preview.preferences ?? preview.people).found;
  const hasChoices = preview.example !== undefined || LAYOUTS.some((layout) => found[layout]?.length);
  const hasGroups = (choices.one("groupColumn") ?? preview.people.found.groupColumn?.[0] ?? NONE) !== NONE;
  const offersTeams = own.settings.teams !== undefined || (isTable && (isTeams || (!places && !hasChoices)));
  const mayLackGroups = isTeams || own.settings.teams !== undefined || choices.all("balance");
  return (
    <div class="folds">
      {offersTeams && (
        <div class="fields">
          <TeamFields {...own} />
        </div>
      )}
      <Fold title="Balance" about="Who is mixed, and how evenly" isWanted>
        <div class="fields rule">
          {isTable && (
            <ColumnPicker
              {...people}
              option="groupColumn"
              first={[mayLackGroups ? ["", "Not set"] : UNCHOSEN, [NONE, "No groups"]]}
            />
          )}
          {(hasGroups || inPlay("measure", "tolerance")) && <GroupFields {...own} />}
        </div>
        <BalanceRows {...people} isTable={isTable} />
        <NotAloneRows {...people} isTable={isTable} />
      </Fold>
      <Fold
        title="Choices and seats"
        about="Waiting list, priorities, worst choice, shared limits"
        isWanted={!isTeams || hasChoices || inPlay("allowUnplaced", "evenSizes", "priorityColumn")}
      >
        <div class="fields">
          <SeatFields {...own} />
          {preview.places && (
            <Tick
              {...WORDS.optionalPlaces}
              value={choices.one("optionalPlaces") === "true"}
              onChange={(isOn) => choices.choose("optionalPlaces", isOn ? "true" : undefined)}
            />
          )}
        </div>
        <div class="fields">
          {isTable && <ColumnPicker {...people} option="priorityColumn" />}
          {(hasChoices || inPlay("worstCost")) && <WorstChoiceFields {...own} />}
          {isTable && (hasChoices || inPlay("unranked")) && (
            <OptionPicker choices={choices} option="unranked" entries={UNRANKED} />
          )}
          {places && <ColumnPicker {...places} option="poolColumn" />}
          {places && inPlay("poolColumn", "poolCapacityColumn") && (
            <ColumnPicker {...places} option="poolCapacityColumn" />
          )}
        </div>
        {places && hasGroups && (
          <Note>
            For a quota, give the table of places a column such as “min {groupOf(draft)}” or “max {groupOf(draft)}”.
          </Note>
        )}
      </Fold>
      {isTable && (
        <Fold
          title="Together and apart"
          about="Friends, siblings, last term's teams"
          isWanted={isTeams || inPlay(...TIES)}
        >
          <div class="fields">
            {TIES.map((option) => (
              <ColumnList key={option} {...people} option={option} />
            ))}
          </div>
        </Fold>
      )}
      <Fold
        title="Pins and earlier places"
        about="Fixed places, and the fewest moves"
        isWanted={inPlay("pinColumn", "previousColumn")}
      >
        <div class="fields">
          {isTable && <ColumnPicker {...people} option="pinColumn" />}
          {isTable && <ColumnPicker {...people} option="previousColumn" />}
          <EarlierResult draft={draft} />
        </div>
      </Fold>
      <Fold title="Lottery and time" about="How ties are decided" isWanted={hasChoices}>
        <div class="fields">
          <RunFields
            options={draft.options.value}
            onChange={(options) => {
              draft.options.value = options;
            }}
            offersTradeoff={hasGroups && hasChoices}
          />
        </div>
      </Fold>
    </div>
  );
}

function groupOf({ preview }: Draft): string {
  const { headers = [], found = {}, rows = [] } = preview.value?.people ?? {};
  return rows[0]?.[headers.indexOf(found.groupColumn?.[0])] ?? "GROUP";
}

function EarlierResult({ draft }: { draft: Draft }): JSX.Element {
  const file = draft.previous.value;
  return (
    <div class="field">
      <b>{WORDS.previous.label}</b>
      {file ? (
        <span class="spread">
          {file.name}
          <Button class="quiet" label="Remove the earlier result" onClick={() => draft.keep(undefined)}>
            Remove
          </Button>
        </span>
      ) : (
        <FilePicker label="Choose a file with an earlier result" onFiles={([chosen]) => draft.keep(chosen)}>
          Choose a file
        </FilePicker>
      )}
      <small>{WORDS.previous.help}</small>
    </div>
  );
}
