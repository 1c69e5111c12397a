import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Button } from "../../ui/action.js";
import { Card, Note, Table } from "../../ui/layout.js";
import { usePage } from "../../ui/paged.js";
import { useBench } from "../bench.js";
import { PersonCell } from "../people/table.js";

const PAGE_SIZE = 10;

/** The pins that wait for the next run, and those that this one had. */
export function Pins(): JSX.Element {
  const bench = useBench();
  const { source, roster } = bench.allocation;
  const waiting = bench.pins.value;
  const own = useMemo(() => new Map(source.pins.map(({ person, place }) => [person, place])), [source]);
  const added = [...waiting.keys()].filter((person) => !own.has(person));
  const [page, pager] = usePage(
    useMemo(() => [...added, ...own.keys()], [added.length, own]),
    PAGE_SIZE,
  );
  const cellsOf = (person: string): (JSX.Element | string)[] => {
    const next = waiting.get(person);
    const verb = next === undefined ? "Release" : "Undo";
    return [
      <PersonCell key="person" id={person} />,
      next === undefined ? `${own.get(person)}` : next === null ? "To be released" : `${next} (new)`,
      <Button
        key="undo"
        label={`${verb}: ${roster.titleOf(person)}`}
        onClick={() => bench.pin(person, next === undefined ? null : undefined)}
      >
        {verb}
      </Button>,
    ];
  };
  return (
    <Card title="Moves and pins">
      {page.length > 0 && <Table headers={["Person", "Pinned to", "Change"]} rows={page.map(cellsOf)} keys={page} />}
      {pager}
      <Note>
        To move someone, or hold them where they are, open them under <a href={bench.href("people")}>People</a>. A pin
        stays through later runs until it is released.
      </Note>
    </Card>
  );
}
