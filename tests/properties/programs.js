/** Random GenLang programs that compile, small enough for their exact distribution to be found. */
import fc from "fast-check";

/** A string stands for itself, and an array for any one of its members. */
function arbitrary(part) {
  if (typeof part === "string") return fc.constant(part);
  return Array.isArray(part) ? fc.oneof(...part.map(arbitrary)) : part;
}

/** Source text with arbitrary parts. */
const code = (texts, ...parts) =>
  fc.tuple(...parts.map(arbitrary)).map((values) => String.raw({ raw: texts }, ...values));

const some = (part, minLength, maxLength, separator) =>
  fc.array(arbitrary(part), { minLength, maxLength }).map((values) => values.join(separator));

const often = (usual, times, rare) =>
  fc.oneof({ arbitrary: arbitrary(usual), weight: times }, { arbitrary: arbitrary(rare), weight: 1 });

const lines = (...parts) => fc.tuple(...parts.map(arbitrary)).map((values) => values.filter(Boolean).join("\n"));

const block = (head, ...body) =>
  lines(
    head,
    lines(...body).map((text) => text.replace(/^/gm, "    ")),
  );

/** Words that filters treat differently, numbers, characters of each width, and more than one machine word of text. */
const WORD = [
  ["x", "y", "u", "owl", "hour", "go", "man", "city", "ly", " ", ", ", "-", "A b"],
  ["1", "2", "0", "07", "ß", "ΟΣ", "é", "好", "😀", "\\u{301}", "\\n", '\\"', "\\\\", "the quick brown fox jumps over"],
];
const FILTER = [
  ["upper", "capitalize"],
  ["lower", "title", "reverse", "trim"],
  ["a", "plural", "past"],
];
const TRACERY_FILTER = ["a", "s", "ed", "capitalize", "capitalizeAll", "firstS"].map((name) => `tracery_${name}`);
const FIXED_WEIGHT = often("", 2, ["^2 ", "^0.5 ", "^7 ", "^0 ", "^0.001 "]);
const SMALL = ["0", "1", "2", "3"];
/** Numbers at which an engine might change its way of working or printing. */
const AWKWARD = ["0.1", "-7", "(0 * -1)", "1000000", "2147483648", "9007199254740991", `1${"0".repeat(200)}`];

/** The parts of a line, nested at most `depth` deep, that may use the given generators. */
function fragments(callees, hasLogic, depth) {
  const inner = depth > 0 ? fragments(callees, hasLogic, depth - 1) : undefined;
  const reference = callees.length > 0 ? code`#"${callees}"` : code`#(${WORD}|${WORD})`;
  const logic = hasLogic ? expressions(reference, inner) : undefined;
  const weight = logic ? often(FIXED_WEIGHT, 3, code`^[${[logic.number, logic.any]}]`) : FIXED_WEIGHT;
  const filters = some(code`|${logic ? often(FILTER, 4, ["kind", "step"]) : FILTER}`, 1, 2, "");
  const text = inner?.template ?? WORD;
  const choice = code`#(${some(code`${weight}${often(text, 5, "")}`, 2, 3, "|")})`;
  const count = logic ? often(SMALL, 2, code`[${logic.number} % 4]`) : SMALL;
  const joining = often("", 2, ['|join(", ")', '|join("-", " & ")', '|upper|join("+")']);
  const generated = [reference, reference, choice];
  if (inner) generated.push(code`#*${count}{${text}${often("", 2, "#i.")}}${joining}`);

  // The comma keeps what follows out of a name.
  const pieces = [WORD, WORD, often(generated, 12, "#i,"), generated, code`${generated}${filters},`];
  if (inner) pieces.push(code`#[${TRACERY_FILTER}(${[reference, code`\`${WORD}${reference}${reference}\``]})]`);
  if (logic) {
    const variable = [
      "$n",
      "$k",
      "$s",
      "$v",
      "$xs",
      "$color",
      "$held",
      "$total",
      "$given",
      "$hero.seen",
      "#hero",
      "#hero.pet",
    ];
    pieces.push(
      code`${variable}${often("", 3, filters)},`,
      code`#[${logic.any}]`,
      code`#{${some(logic.statement, 1, 2, "; ")}}`,
      often(code`#{${logic.statement}}`, 3, code`$xs[${SMALL}] else "none"`),
    );
  }
  return { ...logic, weight, template: some(pieces, 1, 3, "") };
}

/** Most of them fit their types, so that most samples get to their end. */
function expressions(reference, inner) {
  const number = [SMALL, ["n", "k", "$n", "total", "given"], ["0.5", "-1", "len(xs)", "randint(0, 2)", "#(1|2)"]];
  number.push(often(SMALL, 1, AWKWARD));
  const string = [['"x"', '""', '"2"', '"好"', '"red"'], "s", reference];
  const truth = [["true", "false"], code`${number} ${["<", "==", ">="]} ${number}`];
  const list = ["xs", ["[]", "[1, 2]"]];
  const other = ["v", "held", ["nil", "color", "table", "Color(2)", "i", "flag", "&link", '&("he" + "ro")']];
  if (inner) {
    const operand = often(inner.number, 12, inner.any);
    number.push(code`(${operand} ${often(["+", "-", "*"], 3, ["/", "%"])} ${operand})`, [
      code`${["abs", "floor", "ceil", "round", "-", "weight"]}(${operand})`,
      code`${["min", "max"]}(${operand}, ${operand})`,
      code`len(${inner.any})`,
      code`((${inner.truth}) ? ${operand} : ${operand})`,
      code`(${operand} / ${operand} else ${operand})`,
    ]);
    string.push(code`(${inner.string} + ${inner.any})`, code`${FILTER}(${inner.any})`, [
      code`str(${inner.any})`,
      code`\`${reference}$n\``,
      code`(${reference}|${FILTER})`,
    ]);
    truth.push(code`(${inner.any}) ${["==", "!=", "and", "or"]} (${inner.any})`, [
      code`not (${inner.any})`,
      code`${operand} ${["<=", ">", "!="]} ${operand}`,
      code`${inner.string} < ${inner.string}`,
    ]);
    list.push(code`[${some(inner.any, 1, 2, ", ")}]`);
    other.push(
      code`(${inner.any} else ${inner.any})`,
      code`(${[code`xs[${operand}]`, code`choose(${inner.list})`, code`table[${inner.string}]`]}${often(" else 9", 2, "")})`,
      code`(${inner.any} | ${often(["kind", "step"], 6, "Color")})`,
      code`((${inner.any}) | pair, ${inner.any})`,
      code`((${inner.truth}) ? ${inner.any} : ${inner.any})`,
    );
  }
  const any = arbitrary([number, string, code`(${truth})`, list, other]);
  const statement = [
    code`${["n", "k", "total"]} ${["=", "+=", "-=", "*="]} ${often(number, 12, any)}`,
    code`${["n", "k", "total", "color"]}${["++", "--"]}`,
    code`${["s", "v"]} ${often("=", 2, "+=")} ${[string, any]}`,
    [code`xs.append(${any})`, code`xs[${["0", "1", "n"]}] = ${any}`, "xs.pop()", code`xs = ${list}`, "v = xs"],
    [code`table[${string}] = ${any}`, 'table["x"] += 1', code`${["n", "v", "color"]}->step()`, "held = hero"],
    [code`flag = ${truth}`, "link = *hero.pet", "held = 1", "xs = v", code`v.append(${any})`, "xs[1].append(xs)"],
  ];
  return { number, string, truth, list, any, statement };
}

/** A generator that may use those after it, and now and then itself or the first. */
function generator(name, later, hasLogic) {
  const { template, weight, number, truth, statement } = fragments(later, hasLogic, 1);
  const simple = fragments(later, hasLogic, 0).template;
  // The mark keeps a line from reading as a declaration or as layout.
  const line = code`${often("", 1, "<")}${often(template, 6, fragments(later, hasLogic, 2).template)}`.map((text) =>
    /^[\s$]|^$/.test(text) ? `.${text}` : text,
  );
  const withInner = block(code`${weight}(#inner)${simple}`, block("inner", some(code`.${simple}`, 1, 2, "\n")));
  const ordinary = [code`${weight}${line}`, code`${weight}${line}`, code`${weight}.${WORD}`];
  const rare = [withInner, code`^0.3 .${simple}#"${[name, name, "first"]}"${simple}`];
  const pick = often("", 4, code`#pick ${["deck", "cycle", "fresh"]}${often("", 3, " once")}`);
  if (!hasLogic) return block(name, often("", 3, pick), some(often(ordinary, 5, rare), 1, 3, "\n"));

  const branch = (head) => block(head, some(ordinary, 1, 2, "\n"));
  rare.push(
    lines(branch(code`#if ${truth}`), ["", branch(code`#elif ${truth}`)], ["", branch("#else")]),
    block("#if depth < 2", code`#{depth++}${simple}$k,#"${name}"$k,$xs,${simple}`),
    code`$v=#hero ${simple}$v`,
  );
  const locals = often("", 2, [code`$k = ${number}`, "$k : num", "$xs = [n]", "$k : once num", '$s = "own"']);
  const before = often("", 5, block("#before", statement));
  return block(name, locals, before, pick, some(often(ordinary, 2, rare), 1, 3, "\n"));
}

const DECLARATIONS = lines(
  "$depth = 0",
  ["$n : num", "$n = 1", "$n = #(1|2)", "$n : num = 2"],
  ["$k = 2", "$k = n + 1", "$k = 0.5"],
  ['$s = "owl"', "$s : str", "$s = #(a|7)"],
  ["$v = nil", "$v = 3", '$v = "x"'],
  ["$xs = [1, 2]", "$xs : list", '$xs = ["a", [n]]'],
  '$table = {"x": 1}',
  often("$total = 0", 3, "$total : once num"),
  "$color : Color",
  "$flag : bool",
  "$link = *hero",
  ["$held = hero", "$held = #hero"],
  ["extern $given = 1", "$given : num"],
  "#domain Color 1=red 2=green 3-5=other",
  block(
    "#match kind",
    '0 | "" => nothing',
    "1..2 => #(few|some)",
    'x => "ex"',
    "[$p, _] => $p",
    '{"x": $p} => x is $p',
  ),
  block("#match step", 'Color("other") => 1', "$p if p == 1 or p == 2 => #[p + 1]"),
  block("#match pair", "$p, $q if p == q => same", "_, 1 => one #{n++}", "_, $q => $q"),
  block("hero", block("#prop", "$seen = 0"), "$age = n", "#{seen++}Ann", "^2 3", block("^0 pet", "cat $age")),
);

function programs(hasLogic) {
  const names = ["first", "second", "third"];
  const generators = names.map((name, place) => generator(name, names.slice(place + 1), hasLogic));
  // What is printed at the end shows effects that would otherwise go unseen, but it also keeps their stores alive.
  const ending = hasLogic ? ["", "/$n/$k/$s/$v/$xs/$table/$total/$color"] : ["", code`|${FILTER}`, '#"third"'];
  return lines(block("main", code`#"first"${ending}`), ...generators, hasLogic ? DECLARATIONS : "");
}

/** `source` with the `inputs` to give it. Half have no variables, since the optimiser does most with those. */
export const anyProgram = fc.oneof(
  fc.record({ source: programs(false), inputs: fc.constant({}) }),
  fc.record({ source: programs(true), inputs: fc.constantFrom({}, { given: 2 }) }),
);
