import type { ResolvedOptions } from "../../shared/options.js";
import type { Step } from "../../shared/result.js";
import type { Algorithm } from "../algorithms/algorithm.js";
import { algorithms } from "../algorithms/index.js";
import type { Clock } from "../work.js";
import type { Findings } from "./findings.js";
import { type Attempt, namedPlan } from "./plan.js";
import { StepLog } from "./step-log.js";

/** The time is up, or the caller has cancelled. */
export class Stopped extends Error {}

/** Findings with a placement. A draft only insures against a sudden end, and saves the search for ties. */
type Describe = (inFull: boolean) => Findings;

const LEAST_INTERVAL_MS = 50;
/** Sending a matching takes a pass over all people. It may have one part in so many of the time. */
const SENDING_SHARE = 10;

/** One solve's clock, log and outgoing findings. */
export class Conductor implements Clock {
  readonly seed: number;
  /** The algorithm that was asked for by name. It gets the problem unreduced, and nothing follows it. */
  only: Algorithm | undefined;
  readonly secondsLeft: () => number;
  readonly isCancelled: () => boolean;
  private readonly send: (findings: Findings) => void;
  private readonly log = new StepLog();
  private logging = true;
  private pending: Findings = {};
  private describeStanding: Describe | undefined;
  /** How much of the standing has been sent. */
  private sent: "nothing" | "draft" | "all" = "all";
  private nextSending = 0;

  /** By default there is no deadline, and nobody listens. */
  constructor(
    { seed, algorithm }: ResolvedOptions,
    secondsLeft = (): number => Infinity,
    isCancelled = (): boolean => false,
    send = (_: Findings): void => {},
  ) {
    this.seed = seed;
    this.only = algorithms.find(({ name }) => name === algorithm);
    this.secondsLeft = secondsLeft;
    this.isCancelled = isCancelled;
    this.send = send;
    if (!this.only) return;
    // It has its line even if no component leaves it a choice.
    this.begin(namedPlan(this.only)[0], 0);
    this.log.end();
  }

  /** `search`, asked for by name, never says that there is no matching. */
  get mayRefute(): boolean {
    return this.only?.name !== "search";
  }

  readonly checkpoint = (urgent = false): void => {
    if (this.isCancelled() || this.secondsLeft() <= 0) throw new Stopped();
    if (urgent || performance.now() >= this.nextSending) this.flush(urgent);
  };

  readonly begin = ({ algorithm, reason }: Attempt, size: number): void => {
    if (!this.logging) return;
    this.log.begin(algorithm.name, reason, size);
    this.pending.algorithm = algorithm.name;
  };

  readonly end = (settled: boolean): void => {
    if (this.logging) this.log.end(settled);
  };

  report(findings: Findings): void {
    Object.assign(this.pending, findings);
  }

  /** `describe` is called when the standing is sent, unless a better one has come by then. */
  reportStanding(describe: Describe): void {
    this.describeStanding = describe;
    this.sent = "nothing";
  }

  flush(inFull = false): void {
    const started = performance.now();
    const isDue = this.sent === "nothing" || (inFull && this.sent === "draft");
    this.send({ ...this.pending, ...(isDue && this.describeStanding?.(inFull)), steps: this.log.steps() });
    this.pending = {};
    if (isDue) this.sent = inFull ? "all" : "draft";
    this.nextSending = performance.now() + Math.max(LEAST_INTERVAL_MS, SENDING_SHARE * (performance.now() - started));
  }

  finish(): void {
    this.send({ isOver: true });
    this.flush(true);
  }

  /** Logs work that is no algorithm's. With an algorithm asked for by name, the steps are its alone. */
  async step<Value>(name: Step["algorithm"], reason: string, work: () => Value | Promise<Value>): Promise<Value> {
    if (this.only || !this.logging) return work();
    this.log.begin(name, reason);
    const value = await work();
    this.log.end();
    return value;
  }

  /** Work on a question that was not asked. It may use any algorithm, and has no lines of its own in the log. */
  async aside<Value>(work: () => Promise<Value>): Promise<Value> {
    const { only, logging } = this;
    this.only = undefined;
    this.logging = false;
    try {
      return await work();
    } finally {
      this.only = only;
      this.logging = logging;
    }
  }
}
