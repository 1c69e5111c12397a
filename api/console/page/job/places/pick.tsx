import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type Entry, Search, Select } from "../../ui/fields.js";
import { Note } from "../../ui/layout.js";
import { usePage } from "../../ui/paged.js";
import { useBench } from "../bench.js";
import { searchKey } from "../search.js";
import type { Mix } from "./mix.js";

/** Fewer places need no filter. */
const MANY_PLACES = 13;

/** A page of the result's places, by their positions, with the controls that filter, sort and turn it. */
export function usePlaces(pageSize: number, mix?: Mix): { page: number[]; controls: JSX.Element | false } {
  const { result, places: rules } = useBench().allocation;
  const places = result?.places ?? [];
  const [wanted, setWanted] = useState("");
  const [order, setOrder] = useState("given");
  const free = (index: number): number => (rules.get(places[index].id)?.capacity ?? 0) - places[index].size;
  const orders: Record<string, [text: string, weigh: (index: number) => number] | undefined> = {
    given: ["In the given order", () => 0],
    size: ["Largest first", (index) => places[index].size],
    free: [...rules.values()].some(({ capacity }) => capacity) ? ["Most free seats first", free] : undefined,
    gap: mix && ["Largest gap first", (index) => mix.places[index].gap],
  };
  const picked = useMemo(() => {
    const key = searchKey(wanted);
    const weights = places.map((_, index) => orders[order]?.[1](index) ?? 0);
    return [...places.keys()]
      .filter((index) => searchKey(places[index].id).includes(key))
      .sort((a, b) => weights[b] - weights[a]);
  }, [places, wanted, order, mix]);
  const [page, pager] = usePage(picked, pageSize);
  const entries = Object.entries(orders).flatMap(([name, own]): Entry[] => (own ? [[name, own[0]]] : []));
  const controls = places.length >= MANY_PLACES && (
    <div class="actions">
      <Search label="Find a place" value={wanted} onChange={setWanted} />
      <Select label="Order of places" isBare entries={entries} value={order} onChange={setOrder} />
      {pager}
      {picked.length === 0 && <Note>No place has such a name.</Note>}
    </div>
  );
  return { page, controls };
}
