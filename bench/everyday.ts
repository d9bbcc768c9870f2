/** Ordinary uses of values, each as GenLang and as the JavaScript that one would write by hand. */

export interface ValueWorkload {
  name: string;
  source: string;
  /** What the source imports, by path. */
  files?: Record<string, string>;
  byHand(): string;
}

const SYLLABLES = ["ba", "dor", "ke", "lim", "mo", "nar", "pi", "quo", "ru", "tal", "ven", "zo"];

export const below = (count: number): number => Math.floor(Math.random() * count);
export const pick = <Item>(list: Item[]): Item => list[below(list.length)];
const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** Made-up words, so many that no workload can become one table. */
export const words = (count: number, from = 0): string[] =>
  Array.from({ length: count }, (_, i) =>
    [...(from + i + 12).toString(12)].map((digit) => SYLLABLES[Number.parseInt(digit, 12)]).join(""),
  );

export const generator = (name: string, options: string[]): string =>
  `${name}\n${options.map((option) => `    ${option}\n`).join("")}`;

const firsts = words(400).map(capital);
const lasts = words(600, 400).map(capital);
const items = words(300, 1000);
const metals = words(60, 1300).map((name, i) => ({ name, price: 3 + i * 7 }));
const shapes = words(80, 1400).map((name, i) => ({ name, size: 1 + (i % 9) }));
const lists = generator("first", firsts) + generator("last", lasts) + generator("item", items);
const rank = (number: number) => (number < 10 ? "page" : number < 40 ? "squire" : "knight");

const RULES = `{
  "functions": {
    "damage": {
      "params": { "power": "int", "armour": "int" },
      "steps": [
        { "let": "left", "expr": "power * 2 - armour" },
        { "if": "left < 1", "then": [{ "return": "1" }] },
        { "return": "min(floor(left * 1.5), 999)" }
      ]
    }
  }
}`;

export const EVERYDAY: ValueWorkload[] = [
  {
    name: "maps",
    source: `$metals : const = ${JSON.stringify(metals)}
$shapes : const = ${JSON.stringify(shapes)}
$m = choose(metals)
$s = choose(shapes)
main
    #first sells the #[m.name] #[s.name] for #[m.price * s.size] coins.
${lists}`,
    byHand() {
      const [m, s] = [pick(metals), pick(shapes)];
      return `${pick(firsts)} sells the ${m.name} ${s.name} for ${m.price * s.size} coins.`;
    },
  },
  {
    name: "lists",
    source: `$bag = []
main
    #*[randint(2, 7)]{#{bag.append(#item)}}You carry #[len(bag)] things: $bag|join(", ", " and "). You drop $bag[0].
${lists}`,
    byHand() {
      const bag = [];
      for (let left = 2 + below(6); left > 0; left -= 1) bag.push(pick(items));
      return `You carry ${bag.length} things: ${bag.slice(0, -1).join(", ")} and ${bag.at(-1)}. You drop ${bag[0]}.`;
    },
  },
  {
    name: "strings",
    source: `$f = #first
$l = #last
$mail = lower(f + "." + l) + "@example.com"
main
    $f $l <$mail> owes #[randint(100, 99999) / 100]
${lists}`,
    byHand() {
      const [f, l] = [pick(firsts), pick(lasts)];
      return `${f} ${l} <${`${f}.${l}`.toLowerCase()}@example.com> owes ${(100 + below(99_900)) / 100}`;
    },
  },
  {
    name: "matchers",
    source: `#match they
    m => he
    f => she
    _ => they
#match counted
    0, $thing => no $thing|plural
    1, $thing => one $thing
    $n, $thing => $n $thing|plural
$gender = #(m|f|x)
main
    #first says #[gender | they] found #[randint(0, 400) | counted(#item)].
${lists}`,
    byHand() {
      const [n, thing] = [below(401), pick(items)];
      const counted = n === 0 ? `no ${thing}s` : n === 1 ? `one ${thing}` : `${n} ${thing}s`;
      return `${pick(firsts)} says ${pick(["he", "she", "they"])} found ${counted}.`;
    },
  },
  {
    name: "domains",
    source: `#domain Rank 0-9=page 10-39=squire 40-999=knight
$r : Rank = randint(0, 60)
main
    #first the $r will be a #[r + randint(0, 300)]#[r == "knight" ? " still" : ""].
${lists}`,
    byHand() {
      const r = below(61);
      return `${pick(firsts)} the ${rank(r)} will be a ${rank(r + below(301))}${rank(r) === "knight" ? " still" : ""}.`;
    },
  },
  {
    name: "functions",
    files: { "./rules.json": RULES },
    source: `#import "./rules.json" as rules
main
    #first hits #last for #[rules.damage(randint(1, 500), randint(0, 300)) else 0].
${lists}`,
    byHand() {
      const left = (1 + below(500)) * 2 - below(301);
      return `${pick(firsts)} hits ${pick(lasts)} for ${left < 1 ? 1 : Math.min(Math.floor(left * 1.5), 999)}.`;
    },
  },
];
