/** The instance's rules, as fields. */
import type { JSX } from "preact";
import type { Instance } from "../../../../../shared/instance/schema.js";
import {
  BalanceFields,
  GroupFields,
  SeatFields,
  type SettingProps,
  TeamFields,
  WorstChoiceFields,
} from "../../rules/settings.js";
import { Button } from "../../ui/action.js";
import { Fold } from "../../ui/layout.js";
import { useBench } from "../bench.js";
import { Limits } from "./limits.js";
import { Seats } from "./seats.js";
import { Ties } from "./ties.js";

export function Rules(): JSX.Element {
  const bench = useBench();
  const { job, instance, hasChoices } = bench.allocation;
  const { changed } = bench;
  const { balance = [] } = changed;
  const own: SettingProps = {
    settings: changed,
    // There must be teams, so a blank leaves them as they are.
    set: (name, value) =>
      bench.change(name, (name === "teams" ? (value ?? instance.teams) : value) as Instance[typeof name]),
  };
  return (
    <div class="folds">
      <div class="stack">
        <div class="fields">
          {instance.teams && <TeamFields {...own} />}
          {job.size.groups > 0 && <GroupFields {...own} />}
          {hasChoices && <WorstChoiceFields {...own} />}
        </div>
        <div class="fields">
          <SeatFields {...own} />
        </div>
        {balance.map((rule, index) => (
          <div key={rule.attribute} class="fields rule">
            <BalanceFields rule={rule} onChange={(other) => bench.change("balance", balance.with(index, other))} />
            <div class="beside">
              <Button onClick={() => bench.change("balance", balance.toSpliced(index, 1))}>
                Stop balancing {rule.attribute}
              </Button>
            </div>
          </div>
        ))}
      </div>
      {instance.places && (
        <Fold title="Places and seats" about="Capacities and minimums; take a place out">
          <Seats places={instance.places} />
        </Fold>
      )}
      <Fold title="Limits" about="Quotas, nobody alone, shared limits">
        <Limits />
      </Fold>
      {(instance.together ?? instance.apart) && (
        <Fold title="Together and apart" about="Drop a tie">
          <Ties tie="together" />
          <Ties tie="apart" />
        </Fold>
      )}
    </div>
  );
}
