import type { Instance } from "../instance/schema.js";
import type { Notice } from "../notices.js";
import type { Source } from "../source.js";

/** An instance, and what was assumed, skipped or looks like a slip in the data that it was read from. */
export interface Reading {
  instance: Instance;
  notices: Notice[];
  /** Where it was asked for. */
  source?: Source;
}
