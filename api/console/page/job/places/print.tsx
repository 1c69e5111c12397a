/** A list for each place, each on a page of its own. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count, headcount, plural } from "../../../../../shared/wording/numbers.js";
import { stemOf, timeOf } from "../../job-labels.js";
import { Button } from "../../ui/action.js";
import { Select, Tick } from "../../ui/fields.js";
import { Fold, Note, Table } from "../../ui/layout.js";
import type { Allocation, Seat } from "../allocation.js";
import { useBench } from "../bench.js";

/** A browser takes long to lay out many more, so a large job is printed in parts. */
const ROWS_AT_ONCE = 3000;

interface List {
  title: string;
  people: number;
  seats: Seat[];
}

export function Print({ only }: { only?: string }): JSX.Element {
  const { allocation } = useBench();
  const { job, roster } = allocation;
  const parts = useMemo(() => partsOf(allocation, only), [allocation, only]);
  const [part, setPart] = useState(0);
  const [columns, setColumns] = useState<number[]>([]);
  const lists = parts[part] ?? [];
  const tick = (column: number, isOn: boolean): void =>
    setColumns([...roster.headers.keys()].filter((own) => (own === column ? isOn : columns.includes(own))));
  return (
    <>
      <div class="card screen">
        <div class="actions">
          <Button class="primary" onClick={print}>
            Print
          </Button>
          {parts.length > 1 && (
            <Select
              label="Part to print"
              isBare
              entries={parts.map((own, index) => [
                `${index}`,
                `Part ${index + 1} of ${parts.length}, from ${own[0].title}`,
              ])}
              value={`${part}`}
              onChange={(index) => setPart(Number(index))}
            />
          )}
          <Note>Each list starts a new page. For a file, choose “Save as PDF” as the printer.</Note>
        </div>
        {roster.headers.length > 0 && (
          <Fold title="Add columns of your sheet">
            <div class="ticks">
              {roster.headers.map((header, column) => (
                <Tick
                  key={column}
                  label={header || `Column ${column + 1}`}
                  value={columns.includes(column)}
                  onChange={(isOn) => tick(column, isOn)}
                />
              ))}
            </div>
          </Fold>
        )}
      </div>
      {lists.map(({ title, people, seats }, index) => {
        const hasNames = seats.some(({ id }) => roster.nameOf(id));
        const hasCounts = headcount(seats) > seats.length;
        return (
          <div key={index} class="card sheet">
            <h2>{title}</h2>
            <Note>
              {plural(people, "person", "people")} · {stemOf(job)} · {timeOf(job.createdAt)}
            </Note>
            <Table
              headers={[
                ...(hasNames ? ["Name", "Id"] : ["Person"]),
                ...(hasCounts ? ["People"] : []),
                ...columns.map((column) => roster.headers[column]),
              ]}
              rows={seats.map((seat) => [
                ...(hasNames ? [roster.titleOf(seat.id), seat.id] : [seat.id]),
                ...(hasCounts ? [count(seat.count)] : []),
                ...columns.map((column) => roster.cellOf(seat.id, column)),
              ])}
            />
          </div>
        );
      })}
    </>
  );
}

/** Empty places have no list, and those without a place come last. A list is cut only if it alone is too long. */
function partsOf(allocation: Allocation, only: string | undefined): List[][] {
  const placed = (only === undefined ? allocation.placeIds : [only]).map((id) => [id, allocation.seatsAt(id)] as const);
  const left =
    only === undefined && allocation.result?.unplaced
      ? allocation.seats.filter(({ place }) => place === undefined)
      : [];
  const parts: List[][] = [];
  let room = 0;
  for (const [title, all] of [...placed, ["Without a place", left] as const]) {
    for (let first = 0; first < all.length; first += ROWS_AT_ONCE) {
      const seats = all.slice(first, first + ROWS_AT_ONCE);
      if (seats.length > room) {
        parts.push([]);
        room = ROWS_AT_ONCE;
      }
      parts[parts.length - 1].push({ title: first > 0 ? `${title}, continued` : title, people: headcount(all), seats });
      room -= seats.length;
    }
  }
  return parts;
}
