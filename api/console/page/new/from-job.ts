/** Opens the form on an earlier job's files and rules, for a later roster or for other rules from its columns. */

import type { Changes } from "../../../../shared/service/rerun.js";
import type { Source } from "../../../../shared/source.js";
import { balanceOption } from "../../../../shared/tables/balance-text.js";
import type { Settings } from "../../../../shared/tables/preview-schema.js";
import { goTo } from "../address.js";
import type { Bench } from "../job/bench.js";
import { nameAfter } from "../job-labels.js";
import type { Choices } from "./choices.js";
import { startAfresh } from "./draft.js";
import type { Origin } from "./origin.js";
import type { Tables } from "./roles.js";

/** The changes and pins that wait on the bench come along. */
export function draftFrom(bench: Bench, later: File[] = []): void {
  const { job, instance, source, result, canBeKept } = bench.allocation;
  const draft = startAfresh();
  const previous = canBeKept
    ? new File([JSON.stringify({ assignments: result?.assignments })], "the earlier run")
    : undefined;
  draft.change(async () => {
    const { files, options } = source.tables ?? {};
    draft.start(files ? await unpacked(files) : {}, options);
    const changes = intoChoices({ ...source.changes, ...bench.changes.value }, draft.choices, files !== undefined);
    draft.origin.value = { job, pins: pinsByHand(bench), changes, result: previous };
    if (previous) draft.choices.drop(["previousColumn"]);
    if (bench.keep.value) draft.previous.value = previous;
    draft.purpose.value = instance.teams ? "teams" : "places";
    draft.options.value = bench.options.value;
    draft.name.value = nameAfter(job, later.length > 0 ? "later roster" : "other rules");
  });
  if (later.length > 0) draft.addLater(later);
  goTo();
}

/** Those that tables have options for become choices of the form. Returns the rest. */
function intoChoices(all: Changes, choices: Choices, hasTables: boolean): Changes {
  if (!hasTables) return all;
  const { measure, tolerance, allowUnplaced, evenSizes, worstCost, teams, balance, ...rest } = all;
  for (const [name, value] of Object.entries({ measure, tolerance, allowUnplaced, evenSizes, worstCost, teams })) {
    if (value !== undefined) choices.set(name as keyof Settings, value ?? undefined);
  }
  if (balance !== undefined) choices.choose("balance", balance?.map(balanceOption));
  return rest;
}

/** A pin from a column that was released stays released. */
function pinsByHand({ allocation: { source }, pins: waiting }: Bench): Origin["pins"] {
  const pins = new Map<string, string | null>(source.released?.map((person) => [person, null]));
  for (const { person, place, byHand } of source.pins) if (byHand) pins.set(person, place);
  return [...new Map([...pins, ...waiting.value])].map(([person, place]) => ({ person, place }));
}

async function unpacked(files: NonNullable<Source["tables"]>["files"]): Promise<Tables> {
  const tables = Object.entries(files).map(async ([role, { name, gzip }]) => {
    const text = atob(gzip);
    const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return [role, new File([await new Response(stream).arrayBuffer()], name)];
  });
  return Object.fromEntries(await Promise.all(tables));
}
