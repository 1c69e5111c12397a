import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Limit, Person } from "../../../../../shared/instance/schema.js";
import { describeLimit } from "../../../../../shared/wording/rules.js";
import { Button } from "../../ui/action.js";
import { type Entry, NumberField, Select } from "../../ui/fields.js";
import { Table } from "../../ui/layout.js";
import { usePage } from "../../ui/paged.js";
import { useBench } from "../bench.js";

const PAGE_SIZE = 12;
/** An attribute with more values is an amount, on which a limit would count next to nobody. */
const MOST_VALUES = 30;

export function Limits(): JSX.Element {
  const bench = useBench();
  const { limits = [] } = bench.changed;
  const positions = useMemo(() => [...limits.keys()], [limits.length]);
  const [page, pager] = usePage(positions, PAGE_SIZE);
  const put = (all: Limit[]): void => bench.change("limits", all.length > 0 ? all : undefined);
  const cellsOf = (index: number): (JSX.Element | string)[] => {
    const limit = limits[index];
    const bound = (name: "min" | "max", label: string): JSX.Element => (
      <NumberField
        label={`${label}, in limit ${index + 1}`}
        isBare
        min={0}
        value={limit[name]}
        onChange={(value) => put(limits.with(index, { ...limit, [name]: value }))}
      />
    );
    return [
      describeLimit(limit),
      bound("min", "At least"),
      bound("max", "At most"),
      <Button key="drop" label={`Drop limit ${index + 1}`} onClick={() => put(limits.toSpliced(index, 1))}>
        Drop
      </Button>,
    ];
  };
  return (
    <>
      {pager}
      {limits.length > 0 && (
        <Table class="stacked edits" headers={["Limit", "At least", "At most", "Change"]} rows={page.map(cellsOf)} />
      )}
      <NewLimit onAdd={(limit) => put([limit, ...limits])} />
    </>
  );
}

function NewLimit({ onAdd }: { onAdd: (limit: Limit) => void }): JSX.Element {
  const { instance, placeIds } = useBench().allocation;
  const kinds = useMemo(() => kindsOf(instance.people), [instance]);
  const places = useMemo(
    () => [["", "Each place"] as const, ...placeIds.map((id, index): Entry => [`${index}`, id])],
    [placeIds],
  );
  const [kind, setKind] = useState("");
  const [place, setPlace] = useState("");
  const add = (): void =>
    onAdd({
      ...(kind && { who: Object.fromEntries([kinds[Number(kind)]]) }),
      ...(place && { places: [placeIds[Number(place)]] }),
    });
  return (
    <div class="fields">
      <Select
        label="A new limit on"
        help="Add it, then say how few or how many."
        entries={[["", "Everyone"], ...kinds.map(([name, value], index): Entry => [`${index}`, `${name}: ${value}`])]}
        value={kind}
        onChange={setKind}
      />
      <Select label="At" entries={places} value={place} onChange={setPlace} />
      <div class="beside">
        <Button onClick={add}>Add the limit</Button>
      </div>
    </div>
  );
}

/** Each value that a limit's `who` could select by. */
function kindsOf(people: Person[]): [name: string, value: string][] {
  const values = new Map<string, Set<string>>();
  for (const { group, attributes } of people) {
    for (const [name, value] of Object.entries({ group, ...attributes })) {
      if (value !== undefined && value !== null)
        values.set(name, (values.get(name) ?? new Set<string>()).add(String(value)));
    }
  }
  return [...values].flatMap(([name, own]) =>
    own.size > MOST_VALUES ? [] : [...own].sort().map((value): [string, string] => [name, value]),
  );
}
