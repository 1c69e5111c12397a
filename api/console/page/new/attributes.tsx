/** The rows of `balance` and `notAlone`, whose options hold a column and more in one text. */
import type { JSX } from "preact";
import type { Balance, BalanceMeasure } from "../../../../shared/instance/schema.js";
import { balanceOption, partBalance } from "../../../../shared/tables/balance-text.js";
import type { TablePreview } from "../../../../shared/tables/preview-schema.js";
import { BalanceFields } from "../rules/settings.js";
import { type Entry, Select } from "../ui/fields.js";
import { columnNamed, columnsOf, nthWords, type TableProps, UNSET } from "./pickers.js";

type Props = TableProps & { isTable: boolean };

/** Numbers of more values than this are taken for amounts, and not for codes. */
const MOST_CODES = 6;

/** Of a JSON instance, only the attributes. */
function offered({ shown, isTable }: Props): Entry[] {
  return isTable ? columnsOf(shown) : shown.spare.map((name) => [name, name]);
}

function valuesOf(shown: TablePreview, column: string): string[] {
  return shown.values[columnsOf(shown).findIndex(([name]) => name === column)] ?? [];
}

export function BalanceRows(props: Props): JSX.Element {
  const { choices, shown } = props;
  const texts = choices.all("balance") ?? [];
  const rules = texts.map((text) => parseBalance(shown, text));
  const taken = [...rules.map(({ attribute }) => attribute), ...(shown.found.groupColumn ?? [])];
  const put = (index: number, rule?: Balance): void =>
    choices.choose("balance", texts.toSpliced(index, 1, ...(rule ? [balanceOption(rule)] : [])));
  const suited = (attribute: string): Balance => {
    const values = valuesOf(shown, attribute);
    const numbers = values.filter((value) => /^[-+]?[\d.,\s]+%?$/.test(value)).length;
    const isAmount = numbers > Math.max(MOST_CODES, values.length / 2);
    return { attribute, measure: isAmount ? "mean" : "proportional" };
  };
  return (
    <>
      {[...rules, undefined].map((rule, index) => (
        <div key={index} class="fields rule">
          <Select
            {...nthWords("balance", index)}
            entries={[UNSET, ...offered(props).filter(([name]) => name === rule?.attribute || !taken.includes(name))]}
            value={rule?.attribute ?? ""}
            onChange={(name) => put(index, name ? suited(name) : undefined)}
          />
          {rule && <BalanceFields rule={rule} onChange={(changed) => put(index, changed)} />}
        </div>
      ))}
    </>
  );
}

function parseBalance(shown: TablePreview, text: string): Balance {
  const { name, word, amount = "min" } = partBalance(text, shown.headers.includes(text));
  const gap = Number(amount.replace(",", "."));
  return {
    attribute: columnNamed(shown, name.trim()),
    measure: word?.toLowerCase() as BalanceMeasure | undefined,
    tolerance: Number.isNaN(gap) ? "min" : gap,
  };
}

export function NotAloneRows(props: Props): JSX.Element {
  const { choices, shown } = props;
  const texts = choices.all("notAlone") ?? [];
  const put = (index: number, column: string, value = valuesOf(shown, column).at(-1)): void =>
    choices.choose("notAlone", texts.toSpliced(index, 1, ...(column ? [`${column}=${value}`] : [])));
  return (
    <>
      {[...texts, ""].map((text, index) => {
        const name = shown.headers.find((header) => text.startsWith(`${header}=`)) ?? text.split("=")[0];
        const column = columnNamed(shown, name);
        return (
          <div key={index} class="fields rule">
            <Select
              {...nthWords("notAlone", index)}
              entries={[UNSET, ...offered(props).filter(([own]) => valuesOf(shown, own).length > 0)]}
              value={column}
              onChange={(chosen) => put(index, chosen)}
            />
            {column && (
              <Select
                label={`Who is not to be alone${index > 0 ? ` (${index + 1})` : ""}`}
                help={`Those with this ${column}.`}
                entries={valuesOf(shown, column).map((value) => [value, value])}
                value={text.slice(name.length + 1)}
                onChange={(value) => put(index, column, value)}
              />
            )}
          </div>
        );
      })}
    </>
  );
}
