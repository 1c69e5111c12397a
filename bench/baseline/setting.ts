import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { Roster } from "../../solver/verify/roster.js";
import type { Program } from "./program.js";

/** What every part of the model is written from, and into. */
export interface Setting {
  instance: PlacedInstance;
  roster: Roster;
  everyone: number;
  tuned: boolean;
  /** The people's columns need not be integer, as a flow can make them whole. */
  isFlow: boolean;
  program: Program;
}
