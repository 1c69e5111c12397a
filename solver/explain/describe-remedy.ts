import type { CheckedInstance } from "../../shared/instance/read.js";
import type { Remedy } from "../../shared/result.js";
import type { Edit, Loosening } from "./knobs.js";
import { figure, limitNames, list, persons, series, shorten } from "./wording.js";

/** Puts a remedy into the caller's names and paths, and into one sentence. */
export function describeRemedy(loosening: Loosening, checked: CheckedInstance): Remedy {
  const edits = loosening.edits.map((edit) => ({
    path: pathOf(edit, checked.groups),
    value: edit.field === "optional" || edit.field === "allowUnplaced" ? true : edit.value,
  }));
  return { kind: loosening.kind, message: sentence(loosening, checked), edits };
}

const endOf = ({ field }: Edit): "min" | "max" => (field.endsWith("Min") ? "min" : "max");

function pathOf(edit: Edit, groups: string[]): (string | number)[] {
  const { field, index } = edit;
  if (field === "allowUnplaced" || field === "worstCost") return [field];
  if (field === "limitMin" || field === "limitMax") return ["limits", index, endOf(edit)];
  if (field === "tolerance") return ["balance", index, field];
  if (field !== "quotaMin" && field !== "quotaMax") return ["places", index, field];
  return ["places", Math.floor(index / groups.length), "quotas", groups[index % groups.length], endOf(edit)];
}

function sentence({ kind, edits, unplaced }: Loosening, { instance, compact, groups }: CheckedInstance): string {
  const placeName = (place: number): string => shorten(String(instance.places[place].id));
  const each = (describe: (edit: Edit) => string, plural: string): string => series(edits.map(describe), plural);
  const bound = (edit: Edit): string => (endOf(edit) === "min" ? "minimum" : "maximum");
  switch (kind) {
    case "more-seats": {
      const more = ({ index, value }: Edit): number => value - compact.capacity[index];
      const seats = edits.reduce((sum, edit) => sum + more(edit), 0);
      const where =
        edits.length === 1
          ? ` at ${placeName(edits[0].index)}`
          : `: ${each((edit) => `${figure(more(edit))} at ${placeName(edit.index)}`, "places")}`;
      return `add ${figure(seats)} ${seats === 1 ? "seat" : "seats"}${where}`;
    }
    case "lower-minimum":
      return `lower the minimum size of ${each(({ index, value }) => `${placeName(index)} to ${figure(value)}`, "places")}`;
    case "optional-places":
      return `let ${list(
        edits.map(({ index }) => placeName(index)),
        "places",
      )} stay empty`;
    case "wider-quota": {
      const cell = ({ index }: Edit): string =>
        `${shorten(groups[index % groups.length])} at ${placeName(Math.floor(index / groups.length))}`;
      return `set ${each((edit) => `the ${bound(edit)} for ${cell(edit)} to ${figure(edit.value)}`, "quotas")}`;
    }
    case "wider-limit":
      return `set ${each((edit) => `the ${bound(edit)} of ${limitNames(instance, [edit.index])} to ${figure(edit.value)}`, "limits")}`;
    case "wider-tolerance":
      return `set ${each(({ index, value }) => `the tolerance of ${shorten(compact.balance[index].attribute)} to ${value}`, "tolerances")}`;
    case "higher-worst-cost":
      return `allow a rank or cost of up to ${edits[0].value}`;
    case "allow-unplaced":
      return `leave ${unplaced?.isProven ? "" : "at most "}${persons(unplaced?.people ?? 0)} without a place`;
  }
}
