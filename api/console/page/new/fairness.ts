import type { MeasureName } from "../../../../shared/instance/schema.js";
import type { Fields } from "../api.js";
import { box, field, h, note, select } from "../dom.js";

const MEASURES: Record<MeasureName, [name: string, meaning: string]> = {
  "max-min": [
    "Equal numbers (max-min)",
    "A place's gap is its largest group minus its smallest. For groups of like size.",
  ],
  proportional: [
    "Proportional",
    "A place's gap is how far any group is from its overall share. For groups of unlike size.",
  ],
  "margin-of-victory": ["Margin of victory", "A place's gap is its largest group minus its second largest."],
};

export interface FairnessSection {
  element: HTMLElement;
  /** A JSON file has a measure and a tolerance of its own, which then become the defaults. */
  offerFileSettings: (isJson: boolean) => void;
  fields: () => Fields;
  name: () => string;
}

const numberIn = (input: HTMLInputElement): number | undefined => (input.value ? input.valueAsNumber : undefined);

export function fairnessSection(): FairnessSection {
  const meaning = note();
  const measures = Object.entries(MEASURES).map(([value, [text]]) => [value, text] as const);
  const measure = select("measure", measures, "max-min", update);
  const kinds = [
    ["min", "The smallest possible"],
    ["fixed", "A number I choose"],
  ] as const;
  const tolerance = select("tolerance", [...kinds], "min", update);
  const gap = h("input", { id: "gap", type: "number", min: "0", step: "1", value: "2", required: true });
  const gapField = field("Largest gap", gap);
  const seconds = h("input", { id: "seconds", type: "number", min: "1", step: "any", placeholder: "60" });
  const seed = h("input", { id: "seed", type: "number", step: "1", placeholder: "0" });
  const name = h("input", { id: "name", maxLength: 200 });

  function update(): void {
    meaning.textContent = MEASURES[measure.value as MeasureName]?.[1] ?? "How a place's gap is measured.";
    gap.disabled = tolerance.value !== "fixed";
    gapField.hidden = gap.disabled;
  }
  update();

  return {
    element: box(
      "fields",
      field("Measure", measure, meaning),
      field("Tolerance", tolerance, note("The largest gap allowed at any place.")),
      gapField,
      field("Time limit in seconds", seconds, note("At the limit you get the best found so far.")),
      field("Seed", seed, note("The draw of the lottery between equals. Take a new one each round.")),
      field("Name", name, note("For the list of jobs. Optional.")),
    ),
    offerFileSettings: (isJson) => {
      for (const control of [measure, tolerance]) {
        if (isJson === (control.options[0].value === "")) continue;
        if (isJson) control.prepend(h("option", { value: "" }, "As the file says"));
        else control.options[0].remove();
        if (isJson) control.value = "";
      }
      update();
    },
    fields: () => ({
      measure: measure.value,
      tolerance: gap.disabled ? tolerance.value : String(gap.valueAsNumber),
      options: JSON.stringify({ timeLimitSeconds: numberIn(seconds), seed: numberIn(seed) }),
    }),
    name: () => name.value.trim(),
  };
}
