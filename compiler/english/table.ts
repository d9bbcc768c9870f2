/** Writes lists of rules in the form that runtime-lib/english/table.ts reads, and holds what all tables share. */

export const itemsOf = (list: string): string[] => list.trim().split(/\s+/);

/** Gives each pattern of a list the same result. */
export const giving = (result: string, patterns: string): string =>
  itemsOf(patterns)
    .map((pattern) => `${pattern}>${result}`)
    .join(" ");

/** Replaces an ending of each pattern: `changing("us", "i", "cactus")` is the rule `cactus>cacti`. */
export const changing = (ending: string, replacement: string, patterns: string): string =>
  itemsOf(patterns)
    .map((pattern) => {
      if (!pattern.endsWith(ending)) throw new Error(`the pattern ${pattern} does not end in ${ending}`);
      const tail = pattern.replace(/^.*[*A-Z]/, "");
      return `${pattern}>${tail.slice(0, tail.length - ending.length)}${replacement}`;
    })
    .join(" ");

export const adding = (ending: string, patterns: string): string => changing("", ending, patterns);

/** Each class is a capital that a pattern can use. `_` is the empty string. */
export const CLASSES: Record<string, string> = {
  V: "a e i o u",
  C: "b c d f g h j k l m n p q r s t v w x y z",
  D: "0 1 2 3 4 5 6 7 8 9",
  // The last characters of words that take an English ending. Words in other scripts are left alone.
  L: "a b c d e f g h i j k l m n o p q r s t u v w x y z à á â ä ç è é ê ë í î ï ñ ó ô ö ú û ü ō ū 0 1 2 3 4 5 6 7 8 9",
  // The consonants that can open a syllable.
  O: `b bl br c ch chr cl cr d dr dw f fl fr g gl gn gr h j k kn l m n p ph pl pr qu r rh s sc sch schl scr sh shr sk sl
    sm sn sp sph spl spr squ st str sw t th thr thw tr tw v w wh wr x y z`,
};

/** Words in capitals that are read letter by letter, though they have a vowel. */
const INITIALISMS = `
  ai api atm ceo cia diy eu faq gpu hiv hoa id iou iq mia mit nih ok sos seo sas suv ufo ui uk un url us usa
  usb uv ux vip
  !OV* !Oy* !psy* !pn* !pt* !mne* !ts* !gh* !kh* !kr* !ll* !sv* !vl* !fj* !cz* !cth* CC* CD* VD*`;

/** A table holds only the classes that its rules use. */
export function writeTable(lists: Record<string, string | string[]>, classes = CLASSES): string {
  const line = ([name, list]: [string, string | string[]]) => `${name} ${itemsOf([list].flat().join(" ")).join(" ")}`;
  const rules = Object.entries({ initialisms: INITIALISMS, ...lists }).map(line);
  const used = Object.entries(classes).filter(([name]) => rules.some((list) => list.includes(name)));
  return [...used.map(line), ...rules].join("\n");
}
