/** Generators: their options, blocks, own variables, inner items, recursion and references. */
import { seeing } from "../generator/writer.js";

export const generators = {
  lasting: [[3, ""], " once"],
  pickMode: ["deck", "cycle", "fresh", "unique", "fresh 2"],
  picking: [[3, "<pickMode>"], "best <pickMode>"],
  plainOption: [[3, "<weight><line>"], "<fixedWeight>.<word>"],
  branch: ["<plainOption{1,2}\n>"],
  option: [
    [12, "<plainOption>"],
    "<weight>(#inner)<template>\n    inner\n        <branch>",
    "^2\n    <branch>",
    '^0.05 .<word>#"<@self>"<word>',
    "<?logic>#if <truth>\n    <branch>",
    "<?logic>#if <truth>\n    <branch>\n#elif <truth>\n    <branch>\n#else\n    <branch>",
    // What the generator has of its own must outlive the call to itself.
    [2, '<?logic>#if depth < 2\n    #{depth++}<template>#[[<any>, #"<@self>", <any>]]<template>\n#else\n    <branch>'],
    seeing({ bound: ["seen"] }, "<?logic>$seen=#(Ulf|7), <template>"),
  ],
  head: [
    [5, ""],
    [2, "#pick <picking><lasting>"],
    "#pick best",
    "<?logic>#before\n    <statement>",
    "<?logic>#before\n    <statement>\n#pick <pickMode>",
  ],
  options: ["<head>\n<option{1,2}\n>"],
  table: ["#(<word>|^3 <word>|<word>)"],
  lopsided: ["#(<word>|^0.0002 rare)"],
  body: [
    [5, "<options>"],
    // Templates of text and tables become rows of data, unless their tables can be fused.
    ".<table> <word> <table>\n^2 .<word><table>\n.<table>!\n<fixedWeight>.<word>",
    ".<lopsided> <word> <lopsided>\n^2 .<word><lopsided><lopsided>\n.<word>",
    "#pick <pickMode><lasting>\n<fixedWeight>ace\n<fixedWeight>2\n<weight>王",
    "<?logic>#pick best <pickMode><lasting>\n.<word>\n^[<truth>]one\n^[<truth> and <truth>]two\n<option>",
    // `available` must give what the draws before it have left.
    '<?logic>#pick <picking>\n^[depth < 2]#{depth++}#[available(<@self>)]#"<@self>"\n<fixedWeight>ace\n^[depth]王',
    (writer) => withOwn(writer, "$own = <number>", { number: ["own"] }),
    (writer) => withOwn(writer, "$calls : once num", { number: ["calls"] }),
    (writer) => withOwn(writer, "$mine = <numbers>", { numbers: ["mine"] }),
    (writer) => withOwn(writer, "$who = <record>\n$note : str", { record: ["who"], string: ["note"] }),
  ],
  /** Its weights draw nothing and change nothing, as those of a generator that `available` counts should not. */
  news: ["<@self>\n    #pick <picking><lasting>\n    $level = depth + 1\n    <item{2,4}\n>"],
  item: [
    "<fixedWeight>.<word>",
    "^[level < 2].<word>",
    "^[<@number> > 0 and level].<word>",
    "#if <@flag>\n    .<word>",
  ],
  generator: ["<@self>\n    <body>"],
  loose: ["&<@link>", '&("he" + "ro")', "<@held>", "<@prop>"],
  piece: [
    "$<@held>,",
    "$<@prop>,",
    '#*3"<@generator>"',
    [2, "#<@news>,#[available(<@news>)]"],
    "#(^[available(<@news>)]#<@news>,|none)",
  ],
  statement: ["<@link> = *<@path>", "<@held> = <@path>", "<@held> = <any>"],
};

function withOwn(writer, declaration, names) {
  if (!writer.names.logic) return writer.write("options");
  const variable = Object.values(names).flat();
  return `${writer.fill(declaration)}\n${writer.with({ ...names, variable }).write("options")}`;
}
