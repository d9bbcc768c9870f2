/** The functions that draw values and work on dates, over few enough outcomes that each can be followed. */

export const values = {
  day: ['"2024-02-28"', '"1900-02-28"', '"0999-12-31"', '"2000-02-29T23:59:59Z"'],
  when: [
    "<day>",
    'date("2023-12-31", "2024-01-01")',
    'date(#(2100-02-28|2100-03-01), "2100-03-01")',
    'timestamp("1999-12-31T23:59:58Z", "1999-12-31")',
    "add_days(<day>, #(1|-366))",
    "add_seconds(<day>, #(1|-86401))",
  ],
  regex: ['"[ab]\\.?"', '"(x|好){1,2}"', '"^7[^ -|]$"', '"\\s[一丁]"'],
  string: [
    "<when>",
    "pattern(<regex>)",
    "format_date(<when>, #(DD.MM.YYYY|HH点mm))",
    '(add_days(str(<any>) + #(|!), 1) else "?")',
  ],
  number: ["zipf(2, 1.5)", "1_000.2_5", "days_between(<day>, <when>)", "seconds_between(<when>, <day>)"],
};
