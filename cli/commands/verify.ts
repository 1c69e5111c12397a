import { attributeListing, friendlessListing } from "../../shared/wording/listings.js";
import { count } from "../../shared/wording/numbers.js";
import { type Verification, verify } from "../../solver/verify/verify.js";
import { EXIT, UsageError } from "../exit.js";
import type { InputFlags } from "../flags.js";
import { assertOneStandardInput, inputPaths, loadInstance, loadResult } from "../input.js";
import { printJson } from "../output.js";
import { attributeLines } from "../terminal/attributes.js";
import { balanceLines } from "../terminal/balance.js";
import { listingLines } from "../terminal/listing.js";
import { paragraphs, printable } from "../terminal/text.js";

const FAULTS_SHOWN = 20;

export async function verifyCommand(paths: string[], flags: InputFlags & { json?: boolean }): Promise<void> {
  if (paths.length !== (flags.people === undefined ? 2 : 1)) {
    throw new UsageError("give an instance (a file, or --people) and then a result");
  }
  const [resultPath, file] = paths.toReversed();
  assertOneStandardInput([resultPath, ...inputPaths(file, flags)]);
  const instance = await loadInstance(file, flags);
  const verdict = verify(instance, await loadResult(resultPath, flags));
  process.exitCode = verdict.valid ? EXIT.ok : EXIT.failure;
  if (flags.json) await printJson(verdict);
  else console.log(paragraphs(describe(verdict)));
}

/** In sections of lines. */
function describe(verdict: Verification): string[][] {
  const { valid, faults, cost, places, objectives } = verdict;
  if (!valid) {
    const more = faults.length > FAULTS_SHOWN ? [`  and ${count(faults.length - FAULTS_SHOWN)} more`] : [];
    return [["Not valid:", ...faults.slice(0, FAULTS_SHOWN).map((fault) => `  ${printable(fault)}`), ...more]];
  }
  if (!places) return [["Valid: counted again, the explanation is a certificate that no allocation exists."]];
  const largest = places.reduce((most, { gap }) => Math.max(most, gap), 0);
  const hasGroups = places.some(({ counts }) => Object.keys(counts).length > 0);
  const unplaced = objectives?.find(({ name }) => name === "unplaced")?.value;
  const who = unplaced ? `all but ${count(unplaced)} have` : "everyone has";
  const figures = [
    hasGroups && `Largest gap ${count(largest)}`,
    cost !== undefined && `${hasGroups ? "cost" : "Cost"} ${count(cost)}`,
  ];
  const sentences = [`Valid: ${who} an eligible place and every rule holds`, figures.filter(Boolean).join(", ")];
  return [
    [`${sentences.filter(Boolean).join(". ")}.`],
    ...[friendlessListing, attributeListing].map((of) => listingLines(of(verdict), "--json has the whole list")),
    attributeLines(places),
    balanceLines(places),
  ];
}
