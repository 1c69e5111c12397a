import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Place } from "../../../../../shared/instance/schema.js";
import { count, headcount } from "../../../../../shared/wording/numbers.js";
import { Button } from "../../ui/action.js";
import { NumberField, Search } from "../../ui/fields.js";
import { Table } from "../../ui/layout.js";
import { usePage } from "../../ui/paged.js";
import { useBench } from "../bench.js";
import { searchKey } from "../search.js";

const PAGE_SIZE = 12;

/** `places` are the job's own, so that one that is taken out can be put back. */
export function Seats({ places }: { places: Place[] }): JSX.Element {
  const bench = useBench();
  const [wanted, setWanted] = useState("");
  const found = useMemo(() => places.filter(({ id }) => searchKey(String(id)).includes(searchKey(wanted))), [wanted]);
  const [page, pager] = usePage(found, PAGE_SIZE);
  const now = new Map(bench.changed.places?.map((place) => [place.id, place]));
  const put = ({ id }: Place, changed: Place | undefined): void =>
    bench.change(
      "places",
      places.flatMap((place) => (place.id === id ? changed : now.get(place.id)) ?? []),
    );
  const cellsOf = (own: Place): (JSX.Element | string)[] => {
    const place = now.get(own.id);
    const bound = (name: "capacity" | "minSize", label: string): JSX.Element | string =>
      place ? (
        <NumberField
          label={`${label} of ${own.id}`}
          isBare
          min={0}
          value={place[name]}
          onChange={(value) => put(own, { ...place, [name]: value })}
        />
      ) : (
        ""
      );
    const verb = place ? "Take out" : "Put back";
    return [
      String(own.id),
      count(headcount(bench.allocation.seatsAt(String(own.id)))),
      bound("capacity", "Capacity"),
      bound("minSize", "Minimum"),
      <Button key="out" label={`${verb}: ${own.id}`} onClick={() => put(own, place ? undefined : own)}>
        {verb}
      </Button>,
    ];
  };
  return (
    <>
      {places.length > PAGE_SIZE && (
        <div class="actions">
          <Search label="Find a place" value={wanted} onChange={setWanted} />
          {pager}
        </div>
      )}
      <Table
        class="stacked edits"
        headers={["Place", "Placed now", "Capacity", "Minimum", "Change"]}
        rows={page.map(cellsOf)}
        keys={page.map(({ id }) => String(id))}
      />
    </>
  );
}
