export { InputError, type InputErrorCode, type Issue } from "../shared/errors.js";
export { noticesOf } from "../shared/instance/notices.js";
export type {
  Balance,
  BalanceMeasure,
  Instance,
  Limit,
  MeasureName,
  Person,
  Place,
  Quota,
} from "../shared/instance/schema.js";
export type { Notice } from "../shared/notices.js";
export type { AlgorithmName, Options } from "../shared/options.js";
export { type Revisable, type Revised, type Revision, revise } from "../shared/rerun/revise.js";
export type { Changes } from "../shared/rerun/schema.js";
export type {
  Analysis,
  Assignment,
  AttributeBalance,
  Explanation,
  Load,
  Move,
  ObjectiveName,
  ObjectiveValue,
  PlaceBalance,
  Progress,
  Remedy,
  Result,
  Step,
  StopReason,
  Structure,
  TradeoffPoint,
  Unplaced,
} from "../shared/result.js";
export type { Source } from "../shared/source.js";
export { type Reading, type ReadOptions, readTables } from "../shared/tables/index.js";
export { peopleFile, peopleTable } from "../shared/tables/people-table.js";
export type { Allocated } from "../shared/tables/results/own-table.js";
export type { TableFile, TableFiles } from "../shared/tables/sheet.js";
export type { Effect, Question, Shift, WhyNot } from "../shared/why-not.js";
export { analyze } from "./analyze.js";
export { type SolveOptions, solve } from "./solve.js";
export type { Start } from "./start/start.js";
export { verify } from "./verify/verify.js";
export { type WhyNotOptions, whyNot } from "./why-not/why-not.js";
