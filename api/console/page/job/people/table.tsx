/** People as rows that can be searched, each of which opens that person. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { someOf } from "../../../../../shared/names/quote.js";
import { choiceName } from "../../../../../shared/wording/choices.js";
import { count } from "../../../../../shared/wording/numbers.js";
import { Button } from "../../ui/action.js";
import { Search } from "../../ui/fields.js";
import { Note, Table } from "../../ui/layout.js";
import { usePage } from "../../ui/paged.js";
import { hasMoved, isOffList, type Seat } from "../allocation.js";
import { useBench } from "../bench.js";
import { searchKey } from "../search.js";

const PAGE_SIZE = 50;

type Column = [header: string, cellOf: (seat: Seat) => JSX.Element | string];

export function rankWord(rank: number): string {
  return choiceName(rank - 1).split(" ")[0];
}

export function PersonButton({ id }: { id: string }): JSX.Element {
  const bench = useBench();
  return (
    <Button class="link" onClick={() => bench.look(id)}>
      {bench.allocation.roster.titleOf(id)}
    </Button>
  );
}

export function PersonCell({ id }: { id: string }): JSX.Element {
  const { roster } = useBench().allocation;
  return (
    <>
      <PersonButton id={id} /> {roster.nameOf(id) && <small>{id}</small>}
    </>
  );
}

export function PeopleTable({ seats, isOfOnePlace }: { seats: Seat[]; isOfOnePlace?: boolean }): JSX.Element {
  const bench = useBench();
  const { allocation } = bench;
  const { roster, result, hasChoices } = allocation;
  const [wanted, setWanted] = useState("");
  const key = searchKey(wanted);
  const keys = useMemo(
    () => (key ? seats.map(({ id }) => [id, roster.nameOf(id) ?? ""].map(searchKey)) : []),
    [seats, key !== ""],
  );
  const found = useMemo(() => {
    if (!key) return seats;
    const exact = seats.filter((_, index) => keys[index].includes(key));
    return exact.concat(
      seats.filter((_, index) => !keys[index].includes(key) && keys[index].some((own) => own.includes(key))),
    );
  }, [seats, key]);
  const [page, pager] = usePage(found, PAGE_SIZE);

  const firstChoices = ({ wishes }: Seat): string => {
    const best = allocation.choicesOf(wishes).filter(({ rank }) => rank === 1);
    return someOf(best, ({ place }) => place, ", ", 2);
  };
  const placeOf = ({ place }: Seat): JSX.Element | string =>
    place === undefined ? "No place" : <a href={bench.href("places", place)}>{place}</a>;
  const columns: (Column | false | undefined)[] = [
    ["Person", ({ id }) => <PersonCell id={id} />],
    page.some((seat) => seat.count > 1) && ["People", (seat) => count(seat.count)],
    page.some(({ person }) => person.group !== undefined) && ["Group", ({ person }) => String(person.group)],
    result?.assignments && !isOfOnePlace && ["Place", placeOf],
    result?.assignments &&
      hasChoices && [
        "Choice",
        (seat) => (seat.rank ? rankWord(seat.rank) : isOffList(seat) ? "Not on their list" : ""),
      ],
    hasChoices && ["First choice", firstChoices],
    page.some(noteOn) && ["Note", noteOn],
  ];
  const shown = columns.filter((column) => !!column);
  if (seats.length === 0) return <Note>Nobody.</Note>;
  return (
    <>
      <div class="actions">
        <Search label="Find a person" value={wanted} onChange={setWanted} />
        <Note>Open a person to see their choices, ask why not, or move them.</Note>
        {pager}
      </div>
      {page.length === 0 && <Note>Nobody here has such a name or id.</Note>}
      {page.length > 0 && (
        <Table
          class="stacked"
          headers={shown.map(([header]) => header)}
          rows={page.map((seat) => shown.map(([, cellOf]) => cellOf(seat)))}
        />
      )}
    </>
  );

  function noteOn(seat: Seat): string {
    const notes = [
      seat.pin && "pinned",
      result?.moved && hasMoved(seat) && `moved from ${seat.person.previous}`,
      seat.isFriendless && "without a friend",
    ];
    return notes.filter(Boolean).join(", ");
  }
}
