import type { JSX } from "preact";
import type { Result } from "../../../../../shared/result.js";
import { workingsOf } from "../../../../../shared/wording/figures.js";
import { attributeListing, type Listing, loadListing } from "../../../../../shared/wording/listings.js";
import { duration } from "../../../../../shared/wording/numbers.js";
import { Notices } from "../../ui/alerts.js";
import { Card, capitalised, FactList, Fold, Note, Scroller, Sentences, Table } from "../../ui/layout.js";
import { useBench } from "../bench.js";
import { rulesUsed } from "../rules-used.js";
import { Balance } from "./balance.js";
import { Choices, ListsOfPeople } from "./choices.js";
import { Explanation } from "./explanation.js";
import { Tradeoff, TradeoffOffer } from "./tradeoff.js";
import { NoResult, Verdict } from "./verdict.js";

export function Overview(): JSX.Element {
  const { allocation } = useBench();
  const { job, result } = allocation;
  return (
    <>
      {result ? <Verdict result={result} /> : <NoResult />}
      {result?.explanation && <Explanation explanation={result.explanation} />}
      {result?.tradeoff && <Tradeoff result={result} />}
      <Notices notices={job.notices} />
      {result?.places && (
        <>
          <div class="pair">
            <Choices result={result} />
            <ListsOfPeople />
          </div>
          <Balance places={result.places} />
          <div class="pair">
            <ListingCard listing={attributeListing(result)} />
            <ListingCard listing={loadListing(result)} />
          </div>
        </>
      )}
      {result?.assignments && !result.tradeoff && <TradeoffOffer />}
      <Card title="The rules that were used">
        <Sentences label="Rules" sentences={rulesUsed(allocation)} />
      </Card>
      {result && <Workings result={result} />}
    </>
  );
}

function ListingCard({ listing: { title, headers, rows, more } }: { listing: Listing }): JSX.Element | null {
  if (rows.length === 0) return null;
  return (
    <Card title={title}>
      <Scroller label={`${title}, as a table`}>
        <Table headers={headers.map(capitalised)} rows={rows} />
      </Scroller>
      {more && <Note>{capitalised(more)}. The workbook has the whole list.</Note>}
    </Card>
  );
}

function Workings({ result }: { result: Result }): JSX.Element {
  const steps = result.steps.map(({ algorithm, reason, milliseconds }) => [algorithm, reason, duration(milliseconds)]);
  return (
    <Fold class="card" title="How it was worked out" about="Bounds, structure and algorithms">
      <FactList facts={workingsOf(result).map(([label, text]) => [capitalised(label), text])} />
      {steps.length > 0 && <Table class="steps" headers={["Algorithm", "Why", "Time"]} rows={steps} />}
    </Fold>
  );
}
