import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { count, headcount } from "../../../../../shared/wording/numbers.js";
import { Card } from "../../ui/layout.js";
import { useBench } from "../bench.js";
import { listsOf } from "./lists.js";
import { PeopleTable } from "./table.js";

export function People({ list }: { list?: string }): JSX.Element {
  const bench = useBench();
  const lists = useMemo(() => listsOf(bench.allocation), [bench]);
  const shown = lists.find(({ name }) => name === list) ?? lists[0];
  return (
    <>
      {lists.length > 1 && (
        <nav class="pills" aria-label="Lists of people">
          {lists.map((own) => (
            <a key={own.name} href={bench.href("people", own.name)} aria-current={own === shown ? "true" : undefined}>
              {own.title} <b>{count(headcount(own.seats))}</b>
            </a>
          ))}
        </nav>
      )}
      <Card title={shown.title}>
        <PeopleTable seats={shown.seats} />
      </Card>
    </>
  );
}
