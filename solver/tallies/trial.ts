import type { CompactInstance } from "../../shared/instance/compact.js";
import { tiesCertificate } from "../explain/ties/index.js";
import type { Placement } from "../lottery/deal.js";
import { asListed } from "../lottery/draw.js";
import type { Conductor } from "../plan/conductor.js";
import { partOf } from "../problem/part-of.js";
import { crowdOf } from "./crowd/crowd.js";
import { placementOf } from "./lottery/deal.js";
import { Seeker } from "./plan/seeker.js";
import { Reach } from "./reach.js";
import { openTerms } from "./terms.js";

/** HiGHS takes a fraction of a second for so many nodes on the models of that effort. */
const BRIEF = { effort: 0.1, nodes: 200 };

/** Whether an instance has any allocation, as far as little effort tells. The answer does not depend on the seed. */
export async function tryTallies(
  compact: CompactInstance,
  conductor: Conductor,
): Promise<Placement | "infeasible" | undefined> {
  const crowd = crowdOf(partOf(compact, asListed(compact, 0)));
  if (!crowd || tiesCertificate(compact)) return "infeasible";
  const seeker = new Seeker(crowd, conductor, { algorithm: "auto", seed: 0 });
  const terms = openTerms(crowd, compact.tolerance);
  const verdict = await conductor.aside(
    async () =>
      (await seeker.quickly(terms)) ?? seeker.exactly(terms, Reach.under(crowd, terms), BRIEF.effort, BRIEF.nodes),
  );
  if (verdict === "refuted") return "infeasible";
  return typeof verdict === "object" ? placementOf(verdict, terms, 0, false) : undefined;
}
