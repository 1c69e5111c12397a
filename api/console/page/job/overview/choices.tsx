/** Who got what, in counts that lead to the people behind them. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Result } from "../../../../../shared/result.js";
import { choiceRows } from "../../../../../shared/wording/choices.js";
import { count, headcount, percent } from "../../../../../shared/wording/numbers.js";
import { Band, Card, capitalised, Table } from "../../ui/layout.js";
import { isOffList, ranksHeld } from "../allocation.js";
import { useBench } from "../bench.js";
import { listsOf } from "../people/lists.js";

export function Choices({ result }: { result: Result }): JSX.Element | null {
  const { seats } = useBench().allocation;
  const everyone = result.structure.people;
  const rows = useMemo(() => {
    const offList = headcount(seats.filter(isOffList));
    if (offList === 0) return choiceRows(result);
    const structure = { ...result.structure, people: everyone - offList };
    const others = choiceRows({ ...result, structure, choices: ranksHeld(seats.filter((seat) => !isOffList(seat))) });
    return [...others, { name: "not on their list", people: offList }];
  }, [result]);
  if (rows.length === 0) return null;
  return (
    <Card title="Who got which choice">
      <Table
        class="choices"
        headers={["Choice", "Bar", "People", "Share"]}
        rows={rows.map(({ name, people }) => [
          capitalised(name),
          <div key="bar" class="track">
            <Band class="series-0" share={people / everyone} />
          </div>,
          count(people),
          percent(people, everyone),
        ])}
      />
    </Card>
  );
}

export function ListsOfPeople(): JSX.Element | null {
  const bench = useBench();
  const lists = useMemo(() => listsOf(bench.allocation), [bench]);
  if (lists.length === 1) return null;
  return (
    <Card title="Lists of people">
      <ul class="leads">
        {lists.map(({ name, title, seats }) => (
          <li key={name}>
            <a href={bench.href("people", name)}>{title}</a>
            <b>{count(headcount(seats))}</b>
          </li>
        ))}
      </ul>
    </Card>
  );
}
