/** One person: where they are, what they asked for, why not elsewhere, and moving them by hand. */
import type { JSX } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { groupBy } from "../../../../../shared/names/keys.js";
import { someOf } from "../../../../../shared/names/quote.js";
import { choiceName } from "../../../../../shared/wording/choices.js";
import { count } from "../../../../../shared/wording/numbers.js";
import { Button } from "../../ui/action.js";
import { type Entry, Select } from "../../ui/fields.js";
import { FactList, Fold, Note } from "../../ui/layout.js";
import { isOffList, type Seat } from "../allocation.js";
import { useBench } from "../bench.js";
import { rankWord } from "./table.js";
import { WhyNot } from "./why-not.js";

const RANKS_SHOWN = 10;

export function PersonDialog({ id }: { id: string }): JSX.Element {
  const bench = useBench();
  const { roster, result } = bench.allocation;
  const seats = bench.allocation.seatsOf(id);
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing gives the focus back to what opened it.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={heading} onCancel={() => bench.look(undefined)}>
      <div class="stack">
        <div class="spread">
          <h2 id={heading}>
            {roster.titleOf(id)} {roster.nameOf(id) && <small>{id}</small>}
          </h2>
          <Button onClick={() => bench.look(undefined)}>Close</Button>
        </div>
        {result?.assignments && <p class="lead">{seats.map(describeSeat).join(" ")}</p>}
        <Facts seats={seats} />
        <Elsewhere seats={seats} />
        {roster.headers.length > 0 && (
          <Fold title="Their row in your sheet">
            <FactList facts={roster.headers.map((header, column) => [header, roster.cellOf(id, column)])} />
          </Fold>
        )}
      </div>
    </dialog>
  );
}

function describeSeat(seat: Seat): string {
  const { place, rank, pin, person } = seat;
  const who = (person.count ?? 1) > 1 ? `${count(seat.count)} of them: ` : "";
  if (place === undefined) return `${who}Without a place.`;
  const which = rank ? `, their ${choiceName(rank - 1)}` : isOffList(seat) ? ", which was not on their list" : "";
  return `${who}${pin ? "Pinned to" : "At"} ${place}${which}.`;
}

function Facts({ seats: [{ id, person, wishes }] }: { seats: Seat[] }): JSX.Element {
  const { allocation } = useBench();
  const { together = [], apart = [] } = allocation.instance;
  const ranks = [...groupBy(allocation.choicesOf(wishes), ({ rank }) => rank)];
  const listed = ranks
    .slice(0, RANKS_SHOWN)
    .map(([rank, equals]) => (rank ? `${rankWord(rank)}: ` : "") + someOf(equals, ({ place }) => place));
  const withPlaces = (ids: (string | number)[] = []): string =>
    [...new Set(ids.map(String))]
      .filter((other) => other !== id)
      .map((other) => {
        const place = allocation.seatsOf(other)[0]?.place;
        return allocation.roster.titleOf(other) + (place === undefined ? "" : ` (${place})`);
      })
      .join(", ");
  const tied = (sets: (string | number)[][]): string =>
    withPlaces(sets.filter((set) => set.some((one) => String(one) === id)).flat());
  return (
    <FactList
      facts={[
        [
          wishes.costs ? "Choices" : "May go to",
          [...listed, ...(ranks.length > listed.length ? ["…"] : [])].join("\n"),
        ],
        ["Group", String(person.group ?? "")],
        ...Object.entries(person.attributes ?? {}).map(([name, value]) => [name, String(value ?? "")]),
        ["Was at", String(person.previous ?? "")],
        ["Friends", withPlaces(person.friends)],
        ["Must be with", tied(together)],
        ["Must be apart from", tied(apart)],
      ]}
    />
  );
}

/** Asking about another place, and pinning the person there or here. */
function Elsewhere({ seats }: { seats: Seat[] }): JSX.Element {
  const bench = useBench();
  const { allocation } = bench;
  const [{ id, wishes, pin, place: here }] = seats;
  const isWhole = seats.length === 1;
  const [entries, firsts] = useMemo(() => {
    const choices = allocation.choicesOf(wishes);
    const ranks = new Map(choices.map(({ place, rank }) => [place, rank]));
    const textOf = (place: string): string => {
      const rank = ranks.get(place);
      return rank
        ? `${place} (${rankWord(rank)} choice)`
        : choices.length > 0 && !ranks.has(place)
          ? `${place} (not on their list)`
          : place;
    };
    const others = [...new Set([...ranks.keys(), ...allocation.placeIds])].filter(
      (place) => !isWhole || place !== here,
    );
    const missed = seats.some(({ rank }) => rank !== 1) ? choices.filter(({ rank }) => rank === 1) : [];
    return [others.map((place): Entry => [place, textOf(place)]), missed.map(({ place }) => place)];
  }, [id]);
  const [place, setPlace] = useState(entries[0]?.[0]);
  const [isAsked, setAsked] = useState(false);
  const pinTo = (to: string | null): void => {
    bench.pin(id, to);
    bench.look(undefined);
  };
  const waiting = bench.pins.value.get(id);
  const canAsk = allocation.result?.assignments !== undefined;
  return (
    <>
      {place !== undefined && (
        <div class="actions elsewhere">
          <Select
            label="Another place"
            entries={entries}
            value={place}
            onChange={(other) => {
              setPlace(other);
              setAsked(false);
            }}
          />
          {canAsk && (
            <Button class="primary" onClick={() => setAsked(true)}>
              {firsts.includes(place) ? "Why not my first choice?" : "Why not there?"}
            </Button>
          )}
          <Button onClick={() => pinTo(place)}>{isWhole ? "Move there" : "Move all there"}</Button>
        </div>
      )}
      <div role="status">{isAsked && <WhyNot person={id} place={place} />}</div>
      <div class="actions">
        {pin && <Button onClick={() => pinTo(null)}>Release the pin</Button>}
        {!pin && isWhole && here !== undefined && <Button onClick={() => pinTo(here)}>Pin to {here}</Button>}
        <Note>
          {waiting === undefined
            ? "Moves and pins take effect when you run again."
            : `At the next run: ${waiting === null ? "released" : `pinned to ${waiting}`}.`}
        </Note>
      </div>
    </>
  );
}
