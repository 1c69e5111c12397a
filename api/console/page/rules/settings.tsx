/** The fields for an instance's own settings, before its first run and before another. */
import type { JSX } from "preact";
import type { Balance, BalanceMeasure, MeasureName } from "../../../../shared/instance/schema.js";
import type { Settings } from "../../../../shared/tables/preview-schema.js";
import { MEASURE_WORDS } from "../../../../shared/wording/measures.js";
import { type Entry, NumberField, Select, Tick } from "../ui/fields.js";
import { WORDS } from "./words.js";

export interface SettingProps {
  settings: Settings;
  set: <Name extends keyof Settings>(name: Name, value: Settings[Name]) => void;
}

type Tolerance = NonNullable<Balance["tolerance"]>;

const MEASURES = Object.entries(MEASURE_WORDS).map(([measure, { name }]): Entry => [measure, name]);
const WORST_CHOICES: Entry[] = [
  ["", "Any that they gave"],
  ["min", "As good as can be"],
  ["number", "A rank that I set"],
];
const USUAL_WORST_RANK = 3;

function GapField(props: {
  label: string;
  help?: string;
  isMean?: boolean;
  value: Tolerance;
  onChange: (value: Tolerance) => void;
}): JSX.Element {
  const { value, onChange, isMean, ...words } = props;
  return (
    <NumberField
      {...words}
      min={0}
      step={isMean ? "any" : "1"}
      placeholder="As small as can be"
      value={value === "min" ? undefined : value}
      onChange={(gap) => onChange(gap ?? "min")}
    />
  );
}

export function GroupFields({ settings: { measure = "max-min", tolerance = "min" }, set }: SettingProps): JSX.Element {
  return (
    <>
      <Select
        {...WORDS.measure}
        help={MEASURE_WORDS[measure].meaning}
        entries={MEASURES.filter(([name]) => name !== "mean")}
        value={measure}
        onChange={(name) => set("measure", name as MeasureName)}
      />
      <GapField {...WORDS.tolerance} value={tolerance} onChange={(gap) => set("tolerance", gap)} />
    </>
  );
}

export function BalanceFields({ rule, onChange }: { rule: Balance; onChange: (rule: Balance) => void }): JSX.Element {
  const { attribute, measure = "proportional", tolerance = "min" } = rule;
  const isMean = measure === "mean";
  // The gap of a mean is in other units than that of counts.
  const measureBy = (name: string): void =>
    onChange({ attribute, measure: name as BalanceMeasure, tolerance: isMean || name === "mean" ? "min" : tolerance });
  return (
    <>
      <Select
        label={`Measure of ${attribute}`}
        help={MEASURE_WORDS[measure].meaning}
        entries={MEASURES}
        value={measure}
        onChange={measureBy}
      />
      <GapField
        label={`Tolerance of ${attribute}`}
        help={isMean ? "The largest gap allowed, in its own units." : "The largest gap allowed, in people."}
        isMean={isMean}
        value={tolerance}
        onChange={(gap) => onChange({ ...rule, tolerance: gap })}
      />
    </>
  );
}

export function TeamFields({ settings: { teams }, set }: SettingProps): JSX.Element {
  return (
    <>
      <NumberField
        {...WORDS.teams}
        min={1}
        value={teams?.count}
        onChange={(count) => set("teams", count === undefined ? undefined : { count })}
      />
      <NumberField
        {...WORDS.teamSize}
        min={1}
        value={teams?.size}
        onChange={(size) => set("teams", size === undefined ? undefined : { size })}
      />
    </>
  );
}

export function SeatFields({ settings, set }: SettingProps): JSX.Element {
  const { allowUnplaced = false, teams, evenSizes = teams !== undefined } = settings;
  return (
    <>
      <Tick {...WORDS.allowUnplaced} value={allowUnplaced} onChange={(isOn) => set("allowUnplaced", isOn)} />
      <Tick {...WORDS.evenSizes} value={evenSizes} onChange={(isOn) => set("evenSizes", isOn)} />
    </>
  );
}

export function WorstChoiceFields({ settings: { worstCost }, set }: SettingProps): JSX.Element {
  const choose = (kind: string): void =>
    set("worstCost", kind === "number" ? USUAL_WORST_RANK : kind ? "min" : undefined);
  return (
    <>
      <Select
        {...WORDS.worstCost}
        entries={WORST_CHOICES}
        value={typeof worstCost === "number" ? "number" : (worstCost ?? "")}
        onChange={choose}
      />
      {typeof worstCost === "number" && (
        <NumberField
          label="Worst rank"
          help="3 means a top-three choice for all. With costs, the highest cost."
          step="any"
          isRequired
          value={worstCost}
          onChange={(rank) => set("worstCost", rank)}
        />
      )}
    </>
  );
}
