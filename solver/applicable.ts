import { InputError, issueAt } from "../shared/errors.js";
import type { CompactInstance } from "../shared/instance/compact.js";
import { refuseTooManyTallies } from "../shared/instance/read.js";
import type { AlgorithmName, ResolvedOptions } from "../shared/options.js";
import { hasSizesOrQuotas } from "./measure/bounds.js";

/** Says what stands in the algorithm's way, if anything. */
type Obstacle = (instance: CompactInstance) => string | false;

const otherMeasure: Obstacle = ({ measure, groupCount }) =>
  measure !== "max-min" &&
  !(measure === "margin-of-victory" && groupCount === 2) &&
  `does not support the ${measure} measure`;

const costs: Obstacle = ({ pairCost }) => pairCost !== undefined && "does not support costs";

const sizesOrQuotas: Obstacle = ({ minSize, capacity, quotaMin, quotaMax }) =>
  hasSizesOrQuotas({ minSize, capacity, cellMin: quotaMin, cellMax: quotaMax }) &&
  "does not support capacities, minimum sizes or quotas";

const notTwoGroups: Obstacle = ({ groupCount, hasGroups }) =>
  groupCount !== 2 && `needs exactly 2 groups, and there are ${hasGroups ? groupCount : 0}`;

const previous: Obstacle = ({ previous }) => previous !== undefined && "does not support previous places";
const evenSizes: Obstacle = ({ evenSizes }) => evenSizes && "does not support evenSizes";
const unplaced: Obstacle = ({ allowUnplaced }) => allowUnplaced && "does not support allowUnplaced";
const optional: Obstacle = ({ optional }) => optional.includes(1) && "does not support optional places";
const limits: Obstacle = ({ limits }) => limits.length > 0 && "does not support limits";

const TALLIED: Obstacle[] = [
  ({ balance }) => balance.length > 0 && "does not support balance",
  ({ selections }) => selections.length > 0 && "does not support limits with who",
  ({ together }) => together.some((set) => set.length > 1) && "does not support together",
  ({ apart }) => apart.some((set) => set.length > 1) && "does not support apart",
  ({ friends }) => friends !== undefined && "does not support friends",
];

const SIZES = [sizesOrQuotas, evenSizes, unplaced, limits];
const PAPERS_PROBLEM = [otherMeasure, costs, previous, ...SIZES];

const OBSTACLES: Partial<Record<AlgorithmName, Obstacle[]>> = {
  "feedback-edge": PAPERS_PROBLEM,
  "few-places": PAPERS_PROBLEM,
  "neighborhood-diversity": PAPERS_PROBLEM,
  "two-groups": [notTwoGroups, otherMeasure, ...SIZES],
  treewidth: [optional, limits],
};

/** Throws an `InputError` if the algorithm asked for by name does not support the instance. */
export function assertApplicable(instance: CompactInstance, algorithm: ResolvedOptions["algorithm"]): void {
  if (algorithm === "auto") return;
  if (algorithm === "tallies") refuseTooManyTallies(instance);
  const ofRules = algorithm === "tallies" || algorithm === "ilp" ? [] : TALLIED;
  const issues = [...(OBSTACLES[algorithm] ?? []), ...ofRules].flatMap((obstacle) => {
    const reason = obstacle(instance);
    return reason ? issueAt(["options", "algorithm"], `${algorithm} ${reason}`) : [];
  });
  if (issues.length > 0) throw new InputError("algorithm_not_applicable", issues);
}
