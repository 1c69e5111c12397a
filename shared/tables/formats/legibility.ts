/** Signs that text was, or was not, decoded with the code page that it was written in. */

const GARBLED = [
  // Controls, private characters, the lines of DOS's boxes, and accents with no letter.
  /[\x80-\x9F\p{Co}\u2500-\u25FF¨¸˘˙˚˛˝ˇˆ˜¤¦¬]/u,
  // A symbol inside or at the head of a word: Wroc³aw, £ucja.
  /\p{L}[¡-©«¬®-³µ¶¹»-¿÷‚„†‡‰‹›™∞∂∑∏∫√≈≠≤≥∆◊⁄]\p{Ll}|(?<![\p{L}\d])[¢£¥©®¯±³¹¼-¾‰]\p{Ll}{2}/u,
  /\p{Ll}[‚„†‡]|[†‡]\p{Ll}|\p{L}[“”]\p{Ll}/u,
  // A capital that is not ASCII, inside a word of small letters: ZŸrich, CafŽ.
  /\p{Ll}{2}(?![A-Z])\p{Lu}|\p{L}(?![A-Z])\p{Lu}\p{Ll}{2}/u,
  // Another script read as Latin: Èâàí.
  /(?:(?![a-z])\p{Script=Latin}){4}/iu,
  // Japanese read as Latin, where every other byte is the same: ƒWƒ‡ƒW.
  /([ƒâ])[^a-z]\1[^a-z]|(É.){4}/,
  // Latin read as another script: Niccolς.
  /[a-z][\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Thai}\uFF61-\uFF9F]|[a-z]\p{sc=Han}[a-z]/u,
  /[\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Thai}\uFF61-\uFF9F][A-Za-z]/u,
];

/** The letters beyond ASCII of languages that are written in Latin letters. */
const ALPHABETS = Object.values({
  German: "äöüßé",
  French: "àâæçéèêëîïôœùûüÿ",
  Spanish: "áéíñóúüºª",
  Portuguese: "áàâãçéêíóôõúºª",
  Italian: "àèéìòóù",
  Catalan: "àçèéíïòóúü",
  Dutch: "éèëïöü",
  Danish: "æøåé",
  Swedish: "åäöé",
  Icelandic: "áðéíóúýþæö",
  Polish: "ąćęłńóśźż",
  Czech: "áčďéěíňóřšťúůýž",
  Slovak: "áäčďéíĺľňóôŕšťúýž",
  Hungarian: "áéíóöőúüű",
  Croatian: "čćđšž",
  Romanian: "ăâîşţ",
  Turkish: "çğıöşüâî",
  Lithuanian: "ąčęėįšųūž",
  Latvian: "āčēģīķļņšūž",
  Estonian: "äõöüšž",
});

/** A long list may hold a few oddities that are meant. */
export function isLegible(text: string): boolean {
  const lines = text.split("\n");
  return lines.filter((line) => GARBLED.some((sign) => sign.test(line))).length <= lines.length / 20;
}

export function keepsToOneAlphabet(text: string): boolean {
  const letters = text.toLowerCase().match(/(?![a-z])\p{Script=Latin}/gu) ?? [];
  return ALPHABETS.some(
    (alphabet) => letters.filter((letter) => !alphabet.includes(letter)).length <= letters.length / 20,
  );
}
