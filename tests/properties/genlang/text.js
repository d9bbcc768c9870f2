/** Words, references, choices, repetition and filters. */

/** The mark keeps a line from reading as a declaration, as layout or as a matcher's quoted result. */
const line = (writer) => writer.write("template").replace(/^(?=[\s$"^]|$)/, ".");

export const text = {
  /** Words that filters treat differently, numerals, characters of each width, and more than a machine word of text. */
  word: [
    ...["x", "y", "u", "owl", "hour", "go", "man", "city", "ly", " ", ", ", "-", "A b", "1", "2", "0", "07", "2.5"],
    ...["ß", "ΟΣ", "é", "好", "😀", "\\u{301}", "\\n", '\\"', "\\\\", "the quick brown fox jumps over"],
  ],
  filter: ["upper", "capitalize", "lower", "title", "reverse", "trim", "a", "plural", "past"],
  traceryFilter: ["a", "s", "ed", "capitalize", "capitalizeAll", "firstS"].map((name) => `tracery_${name}`),
  small: ["0", "1", "2", "3"],
  fixedWeight: [[10, ""], "^2 ", "^0.5 ", "^7 ", "^0 ", "^0.001 "],
  weight: [[6, "<fixedWeight>"], "<?logic>^[<number>]", "<?logic>^[<truth>]"],
  filters: [[3, "|<filter>"], "|<filter>|<filter>"],
  joining: [[3, ""], '|join(", ")', '|join("-", " & ")', '|upper|join("+")', '|join("、")|reverse'],
  generated: [
    "#(<word>|<word>)",
    [6, '#"<@generator>"'],
    "#(<weight><template>|<weight><template{0,1}>)",
    "#(<fixedWeight><word>|<fixedWeight><word>|<fixedWeight><template>)",
    "#*<small>{<template>}<joining>",
    "#*<small>{<word>#i.}<joining>",
    "<?logic>#*[<number> % 4]{<template>}<joining>",
    '#*<small>"<@generator>"<joining>',
  ],
  // The comma keeps what follows out of a name.
  piece: [
    [6, "<word>"],
    [3, '#"<@generator>"'],
    [4, "<generated>,"],
    [3, "<generated><filters>,"],
    "#<@path>,",
    "#[<traceryFilter>(`<word>#(<word>|<word>)`)]",
    '#[<traceryFilter>(`<word{0,1}>#"<@generator>"`)]',
    "#i,",
  ],
  template: ["<piece{1,3}>"],
  line: [line],
};
