import type { Board } from "../board.js";
import type { Reach } from "../reach.js";
import { rulesOn, sizesOf } from "../rules/index.js";
import type { Terms } from "../terms.js";
import { Program } from "./program.js";
import type { Scope } from "./seats.js";

/** All rules under `terms`. `board` sits within `reach`; with a `scope`, it keeps them too. */
export function programOf(board: Board, terms: Terms, reach: Reach, scope?: Scope): Program {
  const program = new Program(board, reach, sizesOf(board.crowd, terms), scope);
  for (const rule of rulesOn(board, terms)) rule.write(program);
  return program;
}
