import type { Algorithm } from "./algorithm.js";
import { ilp } from "./ilp/index.js";
import { pricing } from "./pricing/index.js";
import { search } from "./search/index.js";
import { twoGroups } from "./two-groups.js";

export const algorithms: Algorithm[] = [twoGroups, search, pricing, ilp];
