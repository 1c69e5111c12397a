import type { Algorithm } from "./algorithm.js";
import { ilp } from "./ilp/index.js";
import { feedbackEdge } from "./paper/feedback-edge/index.js";
import { fewPlaces } from "./paper/few-places/index.js";
import { neighborhoodDiversity } from "./paper/neighborhood-diversity.js";
import { treewidth } from "./paper/treewidth/index.js";
import { pricing } from "./pricing/index.js";
import { search } from "./search/index.js";
import { twoGroups } from "./two-groups.js";

/**
 * Those in `paper/`, and `ilp`, are Javadi and Shokouhi's. The planner asks for estimates in this order, the cheapest
 * to make first.
 */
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
