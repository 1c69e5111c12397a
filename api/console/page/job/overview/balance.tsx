/** A bar for each place, by the groups or by one attribute at a time. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PlaceBalance } from "../../../../../shared/result.js";
import { count } from "../../../../../shared/wording/numbers.js";
import { Select } from "../../ui/fields.js";
import { Card, Note, Table } from "../../ui/layout.js";
import { useBench } from "../bench.js";
import { Gauge, Legend, type Mix, MixBar, mixesOf, SizeBar } from "../places/mix.js";
import { usePlaces } from "../places/pick.js";

const PAGE_SIZE = 25;

export function Balance({ places }: { places: PlaceBalance[] }): JSX.Element {
  const bench = useBench();
  const mixes = useMemo(() => mixesOf(places), [places]);
  const [chosen, choose] = useState(0);
  const mix: Mix | undefined = mixes[chosen];
  const { page, controls } = usePlaces(PAGE_SIZE, mix);
  const largest = useMemo(() => places.reduce((most, { size }) => Math.max(most, size), 1), [places]);
  const cellsOf = (index: number): (JSX.Element | string)[] => {
    const { id, size, closed } = places[index];
    const { capacity } = bench.allocation.places.get(id) ?? {};
    const bar = mix ? <MixBar mix={mix} index={index} whole={largest} /> : <SizeBar share={size / largest} />;
    return [
      <a key="name" href={bench.href("places", id)}>
        {id}
      </a>,
      closed ? <Note>closed</Note> : bar,
      capacity === undefined ? count(size) : `${count(size)} of ${count(capacity)}`,
      ...(mix ? [closed ? "" : <Gauge key="gap" mix={mix} index={index} />] : []),
    ];
  };
  return (
    <Card title={mix ? "Balance per place" : "People per place"}>
      {mixes.length > 1 && (
        <div class="fields">
          <Select
            label="Show the balance of"
            entries={mixes.map(({ title }, index) => [`${index}`, title])}
            value={`${chosen}`}
            onChange={(index) => choose(Number(index))}
          />
        </div>
      )}
      {mix && <Legend mix={mix} />}
      {controls}
      {page.length > 0 && (
        <Table
          class="balance"
          headers={["Place", mix?.view?.isMean ? "Average" : "People", "Size", ...(mix ? ["Gap / tolerance"] : [])]}
          rows={page.map(cellsOf)}
        />
      )}
    </Card>
  );
}
