/** Records and keys. Every record has the column `id`, and its other columns have names of their own. */

export function recordNamed(name, dice) {
  const columns = dice.some(1, 3, (place) => `\n    $${dice.oneIn(6) ? "_" : ""}${name}${place}<typed>`);
  return `#record ${name}\n    $id : int = <key>${columns.join("")}`;
}

export const records = {
  key: ["row()", "randint(0, 1)", "#(1|07)", "unique_int(1, 3)", "row() + <small>"],
  rowIndex: [[3, "0"], [2, "1"], "row()", "randint(0, 1)", "4294967296", "#(1|-1)"],
  sought: ["<@entity>.at(<rowIndex>)"],
  typed: [
    [3, " : str = <string>"],
    [2, " : str = `<template>`"],
    " : str = <any>",
    " = #(<word>|<word>)",
    ' = #"<@generator>"',
    [2, " = #<@news>"],
    " : int = available(<@news>)",
    [2, " : num = <number>"],
    " : int = (<number> % 4)",
    " : int = i",
    " : decimal(2) = <amount>",
    " : bool = <truth>",
    " : bool = #(true|false|^0.1 no)",
    ' : date = <truth> ? date("2024-02-28", "2024-02-29") : nil',
    " : timestamp = #(2024-03-01|2024-03-01T01:00:00+02:00)",
    " : list(num) = <numbers>",
    " : list(str) = <numbers>",
    " : list(decimal(1)) = #*2{<small>.25}",
    " : list(str) = #*<small>{<template>}",
    " : map = {n: <small>, s: <quoted>}",
    [2, " : str = `#{<statement>}`"],
    [3, " = #<@entity>"],
    [3, "<?entity> = <sought>"],
    [2, "<?entity> : int = <sought>.id else -1"],
    "<?entity> = <truth> ? <sought> : nil",
    " = [#<@entity>, #<@entity>]",
    " : str = #<@entity>",
    [3, " = #<@herd>"],
  ],
  herd: ["herd\n    <herdLine{1,2}\n>"],
  herdLine: [
    "#<@entity>",
    "#<@entity>#<@entity>",
    "#*2<@entity>",
    "#{<statement>}#<@entity>",
    "#{<@string> = `(#<@entity>)`}#<@entity>",
  ],
  rowPiece: [
    [4, "#[<sought>]"],
    [2, "#[<sought> else <quoted>]"],
    "#[<sought>.id]#(a|b)#[<sought>.id]#(a|b)",
    "#*2{#[<sought>]#i,}",
    [2, "#<@news>,#[<sought>]#<@news>,"],
    "#{<statement>}#[<sought> else 0]",
    [2, "#<@entity>,"],
    "#<@entity>.id,",
    "#<@entity>|upper,",
    [2, "#[[#<@herd>]]"],
    "#<@herd>,",
    "#[row()]#[unique_int(0, 1)]#[unique_int(0, 1)]",
  ],
};
