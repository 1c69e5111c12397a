/** What each step of the groups' tolerance costs, as a chart whose points can be run. */
import type { JSX } from "preact";
import type { Result, TradeoffPoint } from "../../../../../shared/result.js";
import { tradeoffListing } from "../../../../../shared/wording/listings.js";
import { count, percent } from "../../../../../shared/wording/numbers.js";
import { Action, Button, useAttempt } from "../../ui/action.js";
import { Card, capitalised, Fold, Note, Scroller, Table } from "../../ui/layout.js";
import { useBench } from "../bench.js";

const TITLE = "Balance against choices";
/** The part of the chart's height that the points span, from its foot. The rest is for their figures. */
const [LOWEST, HIGHEST] = [0.12, 0.8];

export function TradeoffOffer(): JSX.Element | null {
  const bench = useBench();
  if (!bench.allocation.hasTradeoff) return null;
  return (
    <Card title={TITLE}>
      <div class="actions">
        <Action work={(signal) => bench.run("balance against choices", { options: { tradeoff: true } }, signal)}>
          Chart it
        </Action>
        <Note>Runs the job again at several tolerances, to show how many first choices each one gives.</Note>
      </div>
    </Card>
  );
}

export function Tradeoff({ result }: { result: Result }): JSX.Element {
  const { hasTradeoff } = useBench().allocation;
  const points = result.tradeoff?.filter(({ choices }) => hasTradeoff && choices) ?? [];
  const { headers, rows } = tradeoffListing(result);
  return (
    <Card title={TITLE}>
      {points.length > 0 && <Chart result={result} points={points} />}
      {rows.length === 0 && <Note>No tolerance was found that has an allocation.</Note>}
      {rows.length > 0 && (
        <Fold title="As a table" isWanted={points.length === 0}>
          <Scroller label={`${TITLE}, as a table`}>
            <Table headers={headers.map(capitalised)} rows={rows} />
          </Scroller>
        </Fold>
      )}
    </Card>
  );
}

function Chart({ result, points }: { result: Result; points: TradeoffPoint[] }): JSX.Element {
  const bench = useBench();
  const { attempt, isBusy, alert } = useAttempt();
  const firsts = points.map(({ choices }) => choices?.[0] ?? 0);
  const [least, most] = [Math.min(...firsts), Math.max(...firsts)];
  const heights = firsts.map(
    (first) => LOWEST + (HIGHEST - LOWEST) * (most > least ? (first - least) / (most - least) : 0.5),
  );
  const line = heights.map((height, index) => `${(index + 0.5) / points.length},${1 - height}`);
  const run = (tolerance: number): void =>
    attempt((signal) =>
      bench.run(`tolerance ${tolerance}`, { changes: { tolerance }, options: { tradeoff: false } }, signal),
    );
  return (
    <>
      <Note>
        The share of people who get their first choice, at each tolerance. Choose a point to run it.
        {points.length === 1 && points[0].status === "optimal" && " A wider one gains nothing."}
        {firsts.some((first, index) => first < firsts[index - 1]) &&
          " The line can dip, since all ranks count, and not only the first."}
      </Note>
      <div class={`chart${points.length > 6 ? " crowded" : ""}`}>
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          <polyline points={line.join(" ")} />
        </svg>
        {points.map(({ tolerance }, index) => {
          const share = percent(firsts[index], result.structure.people);
          const isThis = result.assignments && tolerance === result.tolerance;
          return (
            <Button
              key={tolerance}
              class={isThis ? "point current" : "point"}
              isOff={isBusy}
              onClick={() => run(tolerance)}
            >
              <span class="column">
                <span class="dot" style={{ bottom: `${100 * heights[index]}%` }}>
                  <span>{share}</span>
                </span>
              </span>
              <span class="unseen"> first choices at tolerance </span>
              {count(tolerance)}
              {isThis && <span class="unseen">, as now</span>}
            </Button>
          );
        })}
      </div>
      <p class="note axis">
        <span>Closer balance</span>
        <span>Tolerance</span>
        <span>Freer choice</span>
      </p>
      {alert}
    </>
  );
}
