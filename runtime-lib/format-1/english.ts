/** The articles, plurals and past tenses that format 1 files call. Their text must not change, wrong or not. */

const WINDOW = 64;

const FIRST_WORD = /\d[\d,]*|\p{L}[\p{L}\p{M}]*/u;
const SPELLED_OUT = /^(.|[A-Z]{2,3}|(?!S[CHPT][HLR])[^AEIOUa-z]{3}[A-Z]*)$/;
const VOWEL_LETTER_NAME = /^[aefhilmnorsxæœø]/i;
const VOWEL_SOUND = /^([aeiouæœø]|[xy][^aeiouy]|h(eir|erb(al|s|$)|omage|onest|onou?r|our))/i;
const CONSONANT_SOUND =
  /^(eu|ewe|once$|one(?![ir])|ouija|u([cfgklrstv][aeiou]|bi|kr|nanim|nary|ni(?![gmnr]|de|ll|ss)))/i;
const VOWEL_NUMBER = /^(8|1[18](,?\d{3})*,*$)/;

export function withArticle(text: string): string {
  // Accents do not change the article.
  const word = FIRST_WORD.exec(text.slice(0, WINDOW))?.[0].normalize("NFD").replace(/\p{M}/gu, "") ?? "";
  const vowel = SPELLED_OUT.test(word)
    ? VOWEL_LETTER_NAME.test(word)
    : VOWEL_SOUND.test(word) && !CONSONANT_SOUND.test(word);
  return text && `${vowel || VOWEL_NUMBER.test(word) ? "an" : "a"} ${text}`;
}

const LAST_WORD = /[\p{L}\d][\p{L}\p{M}\d]*(?=[^\p{L}\d]*$)/u;
const UNCHANGED =
  /(fish|sheep|deer|moose|swine|bison|salmon|trout|shrimp|folk|(air|space)craft|[dt]ware|[mnt]ese|people|children|[^ius]s|o[iu]s|pox|[^a-zà-ÿ\d])$|^(([dlmr]|adv|pol)ice|(wo)?men|oxen|feet|teeth|geese|data|media|elk|cod|tuna|cattle|offspring|chassis|debris|equipment|furniture|information|luggage|music)$/;

/** The first rule that matches rewrites the word. */
const PLURAL_RULES: [RegExp, string][] = [
  [/^(lens|yes|gas|bias|alias|atlas|canvas|cosmos|rhinoceros)$/, "$&es"],
  [UNCHANGED, "$&"],
  [/(?<!sha|talis|hu|^ger|^ro|otto|cai)man$/, "men"],
  [/child$/, "$&ren"],
  [/person$/, "people"],
  [/^ox$/, "oxen"],
  [/^die$/, "dice"],
  [/(?<=^l|m)ouse$/, "ice"],
  [/(?<=(?<!mon)g)oo(?=se$)|(?<=f)oo(?=t$)|(?<=t)oo(?=th$)/, "ee"],
  [/(kni|wi|li)fe$|(?<=[ae]l|wol|ar|lea|hea|loa|hoo|thie)f$/, "$1ves"],
  [/(?<=alumn|cact|foc|fung|nucle|radi|stimul|syllab|^mag)us$/, "i"],
  [/(?<=bacteri|curricul|^dat|^medi|millenni|strat)um$|(?<=automat|criteri|hedr|phenomen)on$/, "a"],
  [/(?<=append|matr|vert|vort|^ind|^cod)[ei]x$/, "ices"],
  [/(alg|larv|vertebr)a$/, "$&e"],
  [/(?<=s|^ax)is$/, "es"],
  [/quiz$/, "$&zes"],
  [/(?<=[^aeiou]|qu)y$/, "ies"],
  [
    /([sxz]|sh|(?<!stoma|epo|^lo|te|(mon|ri|olig)ar)ch|(her|[mt]at|ech|ding|buffal|volcan|tornad|torped|vet|domin|mosquit)o)$/,
    "$&es",
  ],
];

function pluralOf(noun: string): string {
  const rule = PLURAL_RULES.find(([pattern]) => pattern.test(noun));
  return rule ? noun.replace(...rule) : `${noun}s`;
}

export function plural(text: string): string {
  const tail = text.slice(-WINDOW).replace(LAST_WORD, (word) => inCaseOf(word, pluralOf(word.toLowerCase())));
  return text.slice(0, -WINDOW) + tail;
}

/** Each verb, then its past tense unless that is the same. */
const IRREGULAR = new Map(
  `am:was are:were arise:arose awake:awoke be:was bear:bore beat begin:began behave:behaved bend:bent bet bid bind:bound
bite:bit bleed:bled blow:blew break:broke breed:bred bring:brought broadcast build:built burst buy:bought can:could cast
catch:caught choose:chose cling:clung come:came cost creep:crept cut deal:dealt dig:dug do:did draw:drew drink:drank
drive:drove dwell:dwelt eat:ate fall:fell feed:fed feel:felt fight:fought find:found flee:fled fling:flung fly:flew
forbid:forbade forsake:forsook freeze:froze get:got give:gave go:went grind:ground grow:grew hang:hung has:had have:had
hear:heard hide:hid hit hold:held hurt is:was keep:kept kneel:knelt know:knew lay:laid lead:led leave:left lend:lent let
lie:lay light:lit lose:lost make:made mean:meant meet:met pay:paid put quit read rend:rent rid ride:rode ring:rang
rise:rose run:ran say:said see:saw seek:sought sell:sold send:sent set shake:shook shed shine:shone shoot:shot
shrink:shrank shut sing:sang sink:sank sit:sat slay:slew sleep:slept slide:slid sling:slung slink:slunk slit smite:smote
speak:spoke speed:sped spend:spent spin:spun spit:spat split spread spring:sprang stand:stood steal:stole stick:stuck
sting:stung stink:stank stride:strode strike:struck string:strung strive:strove swear:swore sweep:swept swim:swam
swing:swung take:took teach:taught tear:tore tell:told think:thought throw:threw thrust tread:trod wake:woke wear:wore
weave:wove weep:wept win:won wind:wound wring:wrung write:wrote`
    .split(/\s/)
    .map((pair) => [pair.split(":")[0], pair.replace(/.*:/, "")]),
);
const PREFIX = /^(be|fore?|mis|out|over|re|under|un|up|with)(?=..)(?!a[mr]|is)/;
/** One short syllable, or a stressed last one. */
const DOUBLES =
  /^(un|out)?(y|[^aeiouy]*|s?qu)[aeiou][bdfgklmnprstvz]$|([^i]|^)(?<!vo)mit$|[^f]fer$|cur$|pel$|trol$|^(regret|rebel|equip|kidnap|excel|deter|acquit|abhor|program)$/;

function pastOf(verb: string): string {
  const prefix = IRREGULAR.has(verb) ? "" : (PREFIX.exec(verb)?.[0] ?? "");
  const irregular = IRREGULAR.get(verb.slice(prefix.length));
  if (irregular) return prefix + irregular;
  if (!/[a-zé]$/.test(verb)) return verb;
  if (DOUBLES.test(verb)) return `${verb}${verb.at(-1)}ed`;
  return `${verb
    .replace(/e$/, "")
    .replace(/(?<=[^aeiou])y$/, "i")
    .replace(/ic$/, "ick")}ed`;
}

/** A word, or the last part of one that has hyphens. */
const WORD = /\p{L}[\p{L}\p{M}]*(?![\p{L}\p{M}]|-\p{L})/gu;
const ADVERB = /^(?!(f|p|re|[drst]?al|[bs]ul|(ap|com|im|multi|re|sup)p)ly$).*ly$/i;

/** A verb leads its phrase, as in "pick up" and "open the door", though an adverb may come before it. */
function findVerb(text: string): RegExpExecArray | undefined {
  return [...text.slice(0, WINDOW).matchAll(WORD)].find(([word]) => !ADVERB.test(word));
}

export function past(text: string): string {
  const verb = findVerb(text);
  if (!verb) return text;
  const { 0: word, index } = verb;
  return text.slice(0, index) + inCaseOf(word, pastOf(word.toLowerCase())) + text.slice(index + word.length);
}

/** Gives a word's lower-case inflection the capitals of the word. */
function inCaseOf(word: string, inflected: string): string {
  const lower = word.toLowerCase();
  if (word === lower) return inflected;
  if (word.length > 1 && word === word.toUpperCase()) return inflected.toUpperCase();
  let shared = 0;
  while (shared < word.length && lower[shared] === inflected[shared]) shared++;
  if (inflected.startsWith(lower)) return word + inflected.slice(lower.length);
  return (shared ? word.slice(0, shared) : inflected[0].toUpperCase()) + inflected.slice(shared || 1);
}
