import type { JSX } from "preact";
import { someOf } from "../../../../../shared/names/quote.js";
import { Button } from "../../ui/action.js";
import { Table } from "../../ui/layout.js";
import { usePage } from "../../ui/paged.js";
import { useBench } from "../bench.js";

const PAGE_SIZE = 12;
const NO_SETS: (string | number)[][] = [];

/** The job's own sets of one kind, each of which can be dropped and put back. */
export function Ties({ tie }: { tie: "together" | "apart" }): JSX.Element | null {
  const bench = useBench();
  const { instance, roster } = bench.allocation;
  const own = instance[tie] ?? NO_SETS;
  const kept = new Set(bench.changed[tie]);
  const [page, pager] = usePage(own, PAGE_SIZE);
  const cellsOf = (set: (string | number)[]): (JSX.Element | string)[] => {
    const names = someOf(set, (id) => roster.titleOf(String(id)));
    const verb = kept.has(set) ? "Drop" : "Put back";
    const toggle = (): void =>
      bench.change(
        tie,
        own.filter((other) => kept.has(other) !== (other === set)),
      );
    return [
      kept.has(set) ? names : <s>{names}</s>,
      <Button key="toggle" label={`${verb}: ${names} ${tie}`} onClick={toggle}>
        {verb}
      </Button>,
    ];
  };
  if (own.length === 0) return null;
  return (
    <>
      {pager}
      <Table class="edits" headers={[`Must be ${tie}`, "Change"]} rows={page.map(cellsOf)} />
    </>
  );
}
