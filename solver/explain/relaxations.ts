import type { CompactInstance } from "../../shared/instance/compact.js";
import { attributeAlone, selectionAlone, withoutTallies } from "../problem/alone.js";
import type { Certificate } from "./certificate.js";

/** An instance that is one flow, and is infeasible only if the one that it relaxes is. */
export interface Relaxation {
  relaxed: CompactInstance;
  /** Makes one of its certificates, which has its sources, one of the whole instance. */
  lift(certificate: Certificate): Certificate;
}

/** The places' own rules, each attribute that has counts to keep, and each `who`. Each is made when it is asked for. */
export function* relaxationsOf(compact: CompactInstance): Generator<Relaxation> {
  yield { relaxed: withoutTallies(compact), lift: (certificate) => certificate };
  for (const [attribute, { measure, tolerance }] of compact.balance.entries()) {
    if (measure === "mean" || tolerance === "min") continue;
    const lift: Relaxation["lift"] = ({ rules = [], ...certificate }) => ({
      ...certificate,
      attribute,
      rules,
      ...(rules.includes("tolerance") && {
        rules: [...rules.filter((rule) => rule !== "tolerance"), "balance"],
        balance: [attribute],
      }),
    });
    yield { relaxed: attributeAlone(compact, attribute), lift };
  }
  for (const selection of compact.selections.keys())
    yield { relaxed: selectionAlone(compact, selection), lift: (certificate) => ({ ...certificate, selection }) };
}
