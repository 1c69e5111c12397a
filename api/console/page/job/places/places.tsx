/** Each place with its seats, its mix and its members. */
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Place } from "../../../../../shared/instance/schema.js";
import type { PlaceBalance } from "../../../../../shared/result.js";
import { count, plural } from "../../../../../shared/wording/numbers.js";
import { Note } from "../../ui/layout.js";
import { useBench } from "../bench.js";
import { PeopleTable, PersonButton, rankWord } from "../people/table.js";
import { gapOf, Legend, type Mix, MixBar, mixesOf } from "./mix.js";
import { usePlaces } from "./pick.js";

const PAGE_SIZE = 24;
/** The members that a page names, over all its places. */
const MEMBERS_SHOWN = 840;

export function Places(): JSX.Element {
  const bench = useBench();
  const { allocation } = bench;
  const places = allocation.result?.places ?? [];
  const mixes = useMemo(() => mixesOf(places), [places]);
  const { page, controls } = usePlaces(PAGE_SIZE, mixes[0]);
  const ranks = allocation.hasChoices ? " A rank marks those who missed their first choice." : "";
  const most = Math.floor(MEMBERS_SHOWN / Math.max(page.length, 12));
  return (
    <>
      <div class="spread">
        <Note>Open a person to ask why not elsewhere, or to move them.{ranks}</Note>
        <a class="button" href={bench.href("print")}>
          Print the lists
        </a>
      </div>
      <Legends mixes={mixes} />
      {controls}
      <div class="cards">
        {page.map((index) => {
          const { id } = places[index];
          const seats = allocation.seatsAt(id);
          return (
            <PlaceCard key={id} mixes={mixes} index={index} title={<a href={bench.href("places", id)}>{id}</a>}>
              <ul class="members">
                {seats.slice(0, most).map((seat) => (
                  <li key={seat.id}>
                    <PersonButton id={seat.id} />
                    <small>
                      {seat.count > 1 && ` × ${count(seat.count)}`}
                      {seat.pin ? " pinned" : seat.rank !== undefined && seat.rank > 1 && ` ${rankWord(seat.rank)}`}
                    </small>
                  </li>
                ))}
              </ul>
              {seats.length > most && <a href={bench.href("places", id)}>See everyone at {id}</a>}
            </PlaceCard>
          );
        })}
      </div>
    </>
  );
}

export function PlacePage({ id }: { id: string }): JSX.Element {
  const bench = useBench();
  const places = bench.allocation.result?.places ?? [];
  const mixes = useMemo(() => mixesOf(places), [places]);
  const index = places.findIndex((place) => place.id === id);
  if (index < 0) return <Note>This job has no place called {id}.</Note>;
  return (
    <>
      <div class="spread">
        <Legends mixes={mixes} />
        <a class="button" href={bench.href("print", id)}>
          Print this list
        </a>
      </div>
      <PlaceCard mixes={mixes} index={index} title={id}>
        <PeopleTable seats={bench.allocation.seatsAt(id)} isOfOnePlace />
      </PlaceCard>
    </>
  );
}

function Legends({ mixes }: { mixes: Mix[] }): JSX.Element {
  return (
    <div class="legends">
      {mixes.map((mix, index) => (
        <Legend key={index} mix={mix} isTitled />
      ))}
    </div>
  );
}

function PlaceCard(props: {
  mixes: Mix[];
  index: number;
  title: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  const { mixes, index, title, children } = props;
  const { result, places } = useBench().allocation;
  const held = result?.places?.[index] as PlaceBalance;
  return (
    <section class="card place" aria-label={held.id}>
      <div>
        <h2>{title}</h2>
        <Note>{describeSeats(held, places.get(held.id))}</Note>
      </div>
      {held.size > 0 && mixes.length > 0 && (
        <dl class="mixes">
          {mixes.map((mix, at) => (
            <div key={at}>
              <dt>{mix.title}</dt>
              <dd>
                <MixBar mix={mix} index={index} whole={held.size} />
                <small>gap {gapOf({ mix, index })}</small>
              </dd>
            </div>
          ))}
        </dl>
      )}
      {held.size > 0 && children}
    </section>
  );
}

function describeSeats({ size, closed }: PlaceBalance, { capacity, minSize }: Partial<Place> = {}): string {
  const parts = [
    closed ? "Closed" : plural(size, "person", "people"),
    capacity !== undefined && plural(capacity, "seat"),
    capacity !== undefined && !closed && (capacity > size ? `${count(capacity - size)} free` : "full"),
    !!minSize && `needs ${count(minSize)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}
