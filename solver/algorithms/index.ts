import type { Algorithm } from "./algorithm.js";
import { feedbackEdge } from "./feedback-edge/index.js";
import { fewPlaces } from "./few-places/index.js";
import { ilp } from "./ilp/index.js";
import { neighborhoodDiversity } from "./neighborhood-diversity.js";
import { pricing } from "./pricing/index.js";
import { search } from "./search/index.js";
import { treewidth } from "./treewidth/index.js";
import { twoGroups } from "./two-groups.js";

/** The planner asks for estimates in this order, the cheapest to make first. */
export const algorithms: Algorithm[] = [
  twoGroups,
  feedbackEdge,
  treewidth,
  fewPlaces,
  neighborhoodDiversity,
  search,
  pricing,
  ilp,
];
