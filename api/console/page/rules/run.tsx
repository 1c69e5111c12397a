import type { JSX } from "preact";
import type { Options } from "../../../../shared/options.js";
import { NumberField, Tick } from "../ui/fields.js";

interface Props {
  options: Options;
  onChange: (options: Options) => void;
  offersTradeoff: boolean;
  usualStall?: number;
}

/** The solver's options. */
export function RunFields({ options, onChange, offersTradeoff, usualStall }: Props): JSX.Element {
  return (
    <>
      <NumberField
        label="Lottery number"
        help="The seed of the draw between equals. The same number gives the same draw."
        placeholder="0"
        value={options.seed}
        onChange={(seed) => onChange({ ...options, seed })}
      />
      <NumberField
        label="Time limit in seconds"
        help="At the limit you get the best found so far."
        min={0}
        step="any"
        placeholder="60"
        value={options.timeLimitSeconds}
        onChange={(timeLimitSeconds) => onChange({ ...options, timeLimitSeconds })}
      />
      <NumberField
        label="Stop early after"
        help="So many seconds without finding anything better."
        min={0}
        step="any"
        placeholder={usualStall?.toString()}
        value={options.stallSeconds}
        onChange={(stallSeconds) => onChange({ ...options, stallSeconds })}
      />
      {offersTradeoff && (
        <Tick
          label="Chart balance against choices"
          help="Shows what each step of the tolerance costs."
          value={options.tradeoff ?? false}
          onChange={(tradeoff) => onChange({ ...options, tradeoff })}
        />
      )}
    </>
  );
}
