/**
 * Words that say what a column is for, in the commoner languages. They are hints: what a column holds is weighed too,
 * and one that no word fits is still found by its cells, or reported.
 */
import { withoutAccents } from "../../names/keys.js";

const LONGEST_READ = 500;
/** These are split off the words that they end, as in `Erstwunsch` and `第一志望`. */
const COMPOUNDED = /(wunsch|wahl|keuze|handsval|choice|preference|志望|志愿|志願|希望|지망|순위)(?![st]\b)/g;

/** In small letters and without accents: `StudentID` is two words, and so is `Q3`; `2nd` is one. */
export function wordsOf(text: string): string[] {
  const spaced = text.slice(0, LONGEST_READ).replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1$3 $2$4");
  return (
    withoutAccents(spaced)
      .toLowerCase()
      .replace(/第([一二三四五六七八九十]|\d+)/g, (_, n) => ` ${Number(n) || "一二三四五六七八九十".indexOf(n) + 1}th `)
      .replace(COMPOUNDED, " $1 ")
      .match(/\d+(?:(?:st|nd|rd|th|ere?|re|eme|ste|de|[eao])(?!\p{L}))?|\p{L}+/gu) ?? []
  );
}

export type Words = ReadonlySet<string>;

export function words(...lists: string[]): Words {
  return new Set(withoutAccents(lists.join(" ")).split(" "));
}

export function mentions(text: string, wanted: Words): boolean {
  return wordsOf(text).some((word) => wanted.has(word));
}

export const PERSON = words(
  "person student pupil applicant participant candidate learner member employee respondent user child",
  "schüler schülerin teilnehmer élève étudiant alumno estudiante studente aluno leerling elev uczeń",
);
export const PLACE = words(
  "place school project centre center site hospital placement team room course workshop topic",
  "projekt schule kurs thema raum projet école atelier proyecto escuela taller progetto scuola projeto escola",
);
export const GROUP = words("group gruppe groupe grupo gruppo groep grupp grupa skupina ryhmä csoport группа");
export const NAME = words("name nom nombre nome naam namn navn nimi");
export const GIVEN_NAME = words("first given firstname forename vorname prénom voornaam förnamn imię");
export const FAMILY_NAME = words(
  "last family lastname surname nachname familienname apellido apellidos cognome achternaam efternamn nazwisko",
);
export const CHOICE = words(
  "choice preference pref rank ranking ranked option priority wish pick favourite favorite",
  "wunsch wahl priorität präferenz rang choix voeu vœu opción elección preferencia prioridad scelta preferenza",
  "escolha opção keuze voorkeur val handsval valg prioritet ønske wybór volba toive выбор приоритет",
  "志望 志愿 志願 希望 지망 순위",
);
export const COST = words(
  "cost costs distance distances km miles minutes travel kosten entfernung coût costo distancia",
);
export const RATING = words("rating ratings rate score scores points stars interest bewertung punkte puntos");
export const TOTAL = words(
  "total totals subtotal sum gesamt insgesamt summe gesamtsumme zwischensumme gesamtergebnis totaux somme totale",
  "totaal suma soma totalt summa razem ogółem celkem spolu ukupno összesen yhteensä toplam σύνολο итого всего",
  "kopā viso kokku skupaj totalen samlet jumlah разом усього общо",
  "合计 合計 总计 總計 합계 المجموع",
);

export const SEATS = words(
  "capacity cap seats places spaces spots slots vacancies openings kapazität plätze capacité capacidad plazas cupo",
  "cupos capacità posti capacidade vagas capaciteit plaatsen platser pladser plasser miejsc miejsca мест 定員 容量",
);
const HEADS = words(
  "size number no nr num of per total available bound limit quota count people group",
  "anzahl zahl teilnehmerzahl größe personen nombre de número",
);

/** Whether a word says no more than that people or seats are counted. */
export function isAboutHeads(word: string): boolean {
  return [SEATS, HEADS, PLACE, PERSON].some((list) => list.has(word) || list.has(word.replace(/s$/, "")));
}

const BLANKS = new Set([
  ...["n/a", "n.a.", "n.a", "na", "none", "nil", "null", "nan", "(blank)", "blank", "(none)", "(empty)"],
  ...["no choice", "no preference", "no answer", "no response", "not answered", "not applicable", "not ranked"],
  ...["unranked", "k.a.", "k. a.", "keine", "keine angabe", "aucun", "aucune", "néant", "ninguno", "ninguna"],
  ...["nessuno", "nessuna", "nenhum", "nenhuma", "geen", "n.v.t.", "ingen", "brak", "нет"],
]);
const LONGEST_BLANK = 16;

/** What people type, or tools write, for "nothing". */
export function isBlankWord(text: string): boolean {
  return text.length <= LONGEST_BLANK && (/^[-–—−_.?/]+$/.test(text) || BLANKS.has(text.toLowerCase()));
}

/** A blank word that is no plain word. "None" is often a true value, as with support needs. */
export function isPlaceholder(text: string): boolean {
  return isBlankWord(text) && !/^\p{L}+$/u.test(text);
}

/** What people answer when they are asked whom they want to be with, and have no wish. */
export function meansNobody(text: string): boolean {
  return isBlankWord(text) || /^(no|nobody|no[ -]?one|any(one|body)|nein|niemand|personne|nadie)\.?$/i.test(text);
}

const YES = words("x ✓ ✔ ☑ y yes true checked ja oui sí si sim tak да");
const NO = words("n no false unchecked nein non não nee nej nie нет");

/** 1 for a ticked box or a yes, and 0 for a no. */
export function tickIn(text: string): number | undefined {
  const word = withoutAccents(text.toLowerCase());
  return YES.has(word) ? 1 : NO.has(word) ? 0 : undefined;
}

export function isSpreadsheetError(text: string): boolean {
  return text[0] === "#" && /^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|CALC!|UNCALCULATED!)$/.test(text);
}

export function isEmail(text: string): boolean {
  return /^[^\s@]+@[^\s@]+$/.test(text);
}

export function isTimestamp(text: string): boolean {
  return /^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?!\d)|(?<!\d)\d{1,2}:\d\d(?!\d)/.test(text);
}
