/** The rank that a header or a cell gives in words: `2nd`, `Second choice`, `Wunsch 2`. */
import { CHOICE, type Words, words, wordsOf } from "./vocabulary.js";

const ORDINALS = [
  "first|erst(e[rsn]?)?|premiere?|primer[ao]?|prim[ao]|primeir[ao]|eerste|forst[ae]|pierwsz[yae]|перв(ыи|ая|ое)",
  "second[aeo]?|zweit(e[rsn]?)?|deuxieme|segund[ao]|tweede|andra|drugi?[ae]?|втор(ои|ая|ое)",
  "third|dritt(e[rsn]?)?|troisieme|tercer[ao]?|terz[ao]|terceir[ao]|derde|tredje|trzeci[ae]?|трет(ии|ья|ье)",
  "fourth|viert(e[rsn]?)?|quatrieme|[cq]uart[ao]|vierde|fj[ae]rde|czwart[yae]",
  "fifth|funft(e[rsn]?)?|cinquieme|quint[ao]|vijfde|femte|piat[yae]",
  "sixth|sechst(e[rsn]?)?|sixieme|se[xs]t[ao]|zesde",
  ...["seventh", "eighth", "ninth", "tenth", "eleventh", "twelfth", "thirteenth", "fourteenth", "fifteenth"],
].map((forms) => new RegExp(`^(${forms})$`));
const CARDINALS = "one two three four five six seven eight nine ten".split(" ");
const BEST = words("top favourite favorite");
/** A header with one of these asks for something other than a wish. */
const CONTRARY = words(
  "least worst avoid exclude excluded veto unwanted cannot conflict previous past current last why reason reasons",
  "comment unerwünscht ausschluss keinesfalls warum éviter pourquoi evitar",
);
const NOT = words("not nicht kein pas");
const NUMBER_SIGNS = words("no nr number n");
const FILLERS = words("my the most place");
/** A number after one of these counts questions, or times, and is no rank. */
const NOT_RANKED = words(
  "q question frage pregunta sq column field item answer response unnamed var v top",
  "day week term year semester period session round slot block rotation tag woche jahr jour semaine dia semana",
);

export interface HeaderRank {
  rank: number;
  /**
   * `stated`: the header says that it is this choice. `ordinal`: it says "second", but not of what.
   * `numbered`: it only has a number, which is a rank if other headers with the same `stem` count on from 1.
   */
  kind: "stated" | "ordinal" | "numbered";
  stem: string;
}

function ordinalOf(word = ""): number | undefined {
  if (/^\d+\D/.test(word)) return Number.parseInt(word, 10);
  return ORDINALS.findIndex((forms) => forms.test(word)) + 1 || undefined;
}

function numberOf(word = ""): number | undefined {
  return /^\d{1,6}$/.test(word) ? Number(word) : CARDINALS.indexOf(word) + 1 || undefined;
}

const has = (all: string[], wanted: Words): boolean => all.some((word) => wanted.has(word));

function only(ranks: (number | undefined)[]): number | undefined {
  const distinct = new Set(ranks.filter((rank) => rank !== undefined));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

const withoutAsides = (text: string): string => text.replace(/\([^()]*\)/g, " ");

/** 2 for `2nd`, `2. Choice`, `Second choice` and `#2`. A bare number is not in words, and may be anything. */
export function rankInWords(text: string): number | undefined {
  if (/^#\s?\d{1,3}$/.test(text)) return Number(text.slice(1));
  const all = wordsOf(withoutAsides(text));
  const [word, ...more] = all.filter((other) => !CHOICE.has(other) && !FILLERS.has(other) && !NUMBER_SIGNS.has(other));
  if (word === undefined || more.length > 0) return undefined;
  return ordinalOf(word) ?? (has(all, CHOICE) ? (word === "top" ? 1 : numberOf(word)) || undefined : undefined);
}

export function rankOfHeader(header: string): HeaderRank | undefined {
  const all = wordsOf(withoutAsides(header));
  const tail = /(?:\[|\s[-–]\s|->|:\s)([^[\]]{1,40})\]?$/.exec(header)?.[1] ?? "";
  const labelled = has(wordsOf(tail), CHOICE) ? rankInWords(tail) : undefined;
  if (has(labelled ? all.filter((word) => word !== "last") : all, CONTRARY)) return undefined;
  const stated = labelled ?? statedRank(all) ?? statedRank(wordsOf(header));
  return stated ? { rank: stated, kind: "stated", stem: stemOf(all) } : impliedRank(header);
}

function stemOf(all: string[]): string {
  return all.filter((word) => !(ordinalOf(word) ?? numberOf(word))).join(" ");
}

/** The one rank that stands beside a word for "choice". */
function statedRank(all: string[]): number | undefined {
  const choices = all.flatMap((word, at) => (CHOICE.has(word) ? [at] : []));
  const beside = choices.flatMap((at) => {
    const next = all[NUMBER_SIGNS.has(all[at + 1]) ? at + 2 : at + 1];
    return [ordinalOf(all[at - 1]) ?? ordinalOf(all[at - 2]), ordinalOf(next) ?? numberOf(next)];
  });
  if (beside.some((rank) => rank !== undefined)) return only(beside);
  if (all.length === 2 && choices[0] === 1 && numberOf(all[0])) return numberOf(all[0]);
  const isBest = choices.some((at) => BEST.has(all[at]) || BEST.has(all[at - 1]) || BEST.has(all[at - 2]));
  return isBest && !all.some((word, at) => ordinalOf(word) || (at > 1 && numberOf(word))) ? 1 : undefined;
}

function impliedRank(header: string): HeaderRank | undefined {
  const all = wordsOf(header);
  if (has(all, NOT)) return undefined;
  const ordinals = all.map(ordinalOf);
  const at = all.findLastIndex((word, index) => ordinals[index] ?? numberOf(word));
  if (at < 0 || NOT_RANKED.has(all[at - 1]) || NOT_RANKED.has(all[at + 1])) return undefined;
  const ordinal = only(ordinals);
  if (ordinal) return { rank: ordinal, kind: "ordinal", stem: stemOf(all) };
  // `Q3_1` is a part of a question, and `3. Which project?` is the third question.
  const isCode = all.every((word) => NOT_RANKED.has(word) || numberOf(word) || word.length === 1) && all.length > 1;
  const rank = numberOf(all[at]);
  if (!rank || isCode || ordinals.some(Boolean) || (at === 0 && all.length > 2)) return undefined;
  return { rank, kind: "numbered", stem: stemOf(all) };
}
