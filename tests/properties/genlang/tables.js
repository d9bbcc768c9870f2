/** Tables, their rows and their draws. Every `metal` has the columns `name`, `price`, `gender` and `zip`. */

export const SPREADSHEET = 'name,price,gender,zip,weight\n"tin, grey",10,m,02134,2\n7,1.50,f,,1\n銀,,f,x,0.5\n';

export const tables = {
  name: ["iron", "silver", "7", "Öl", "a b"],
  price: ["10", "1.50", "10", "-2", ""],
  gender: ["m", "f", "f", ""],
  zip: ["02134", "10", "1.50"],
  row: ["<fixedWeight><name> | <price> | <gender> | <zip>"],
  tablePick: [[2, ""], "#pick <pickMode><lasting>"],
  metal: ["#table <@self>\n    <tablePick>\n    name | price | gender | zip\n    gold | 10 | m | 1\n    <row{0,3}\n>"],
  column: ["name", "price", "gender", "zip"],
  condition: [
    'gender = "m"',
    "price = 10",
    "gender = #(m|f)",
    "price = #(10|1.5), gender = #(m|f)",
    "<column> = <any>",
    "gender = <@drawn>.gender",
    "name = <@drawn>",
  ],
  generated: [[2, "#<@metal>"], [2, "#<@metal>.<column>"], '#<@metal>(gender = "m")', "#*3<@metal><joining>"],
  piece: [
    [2, "#[#<@metal>(<condition>) else <quoted>]"],
    "#(^4 |#<@metal>(<condition>).<column>,)",
    "$<@drawn>.<column>, $<@drawn><filters>, $<@drawn>.txt,",
    "#[available(<@metal>)]",
    "#[available(<@metal>(<condition>))]",
  ],
  loose: [
    "#<@metal>",
    "<@metal>.<column>",
    [2, "<@drawn>"],
    [2, "(<@drawn>.<column> else 0)"],
    "(#<@metal>(<condition>).<column> else <any>)",
  ],
  statement: ["<@drawn> = #<@metal>"],
  riskyStatement: ["<@drawn>.price = <number>", "<@drawn> = #<@metal>(<condition>)"],
};
